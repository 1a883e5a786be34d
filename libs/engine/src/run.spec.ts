import { readBook, writeBook } from '@plumbline/books';
import { METHODOLOGY_NAMES } from '@plumbline/methodologies';
import { composedBook, demoBook, marketBook } from '@plumbline/simulator';
import { scratchFolder } from '../../books/test/files';
import { redo } from '../test/calculator';
import { backtest } from './backtest';
import { seriesColumns } from './facts/fact-sheet';
import { needsOf } from './facts/needs';
import { ResolvedRules } from './rules/resolved-rules';
import { runIndex } from './run';

const days = { seed: 3, baseDate: '2023-12-29', lastDate: '2025-01-31' };

/** An example of the composed book, under another id and with other parameters. */
function variant(book, of, id, parameters, changes = {}): [string, string[]] {
  const definition = JSON.parse(book.get(`indexes/${of}.json`)[0]);
  return [`indexes/${id}.json`, [JSON.stringify({ ...definition, id, parameters, ...changes })]];
}

function composed() {
  const book = composedBook(days);
  const target = { targetVolatility: 0.1, max: 1.5, windows: [20, 40], lag: 2 };
  const cash = { rate: 'DFF', daysInYear: 360, lag: 3 };
  return new Map([
    ...book,
    variant(book, 'LEVERAGED', 'CONTROLLED', { underlying: 'NDXNQER', exposure: target, cash }),
    variant(book, 'NDXNQER', 'SMOOTH', { root: 'NQ', roll: { from: 1, to: 2 } }),
    variant(book, 'BALANCED', 'RATIO', { average: 'geometric', weights: { QQQ: 1, LEVERAGED: -0.5 } }),
    variant(book, 'BALANCED', 'AVERAGE', { members: ['QQQ', 'SPTR'] }, { methodology: 'price-weighted' }),
  ]);
}

function market() {
  const book = marketBook({ ...days, stocks: 60 });
  return new Map([...book, variant(book, 'MARKET', 'ALL', { weighting: 'market-value', updates: 'continuous' })]);
}

const runs = [];

beforeAll(async () => {
  for (const files of [demoBook(), composed(), market()]) {
    const folder = scratchFolder();
    await writeBook(folder, files);
    const { catalogue, facts } = await readBook(folder);
    runs.push(...backtest(catalogue, facts));
  }
});

it('runs the simulated books to their ends, with every index named as simulated', () => {
  expect(new Set(runs.map(({ definition }) => definition.methodology))).toEqual(new Set(METHODOLOGY_NAMES));
  for (const { definition, stop, days } of runs) {
    expect([definition.name.includes('simulated'), stop, days.length > 250]).toEqual([true, undefined, true]);
  }
});

/** What a store would load: the series that the run asks for, each from its last value before the first day asked for. */
function loaded(definition, facts, previous, through) {
  const needs = needsOf(new ResolvedRules({ definition }, { ...facts, series: new Map() }), previous, through);
  const trimmed = (columns) => {
    const [from, to] = [
      columns.keys.findLastIndex((key) => key < needs.from),
      columns.keys.findLastIndex((key) => key <= through),
    ];
    const part = (cells) => cells.subarray(Math.max(from, 0), to + 1);
    return { ...columns, keys: part(columns.keys), values: part(columns.values), positions: part(columns.positions) };
  };
  return {
    ...facts,
    series: new Map(needs.series.map((name) => [name, trimmed(facts.series.get(name) ?? seriesColumns([]))])),
  };
}

it('gives the same days when the state passes through JSON between short runs, each on only what it asks for', () => {
  for (const { definition, facts, days } of runs) {
    const resumed = [];
    let previous;
    for (let through = days[0].day; resumed.length < days.length; through += 17) {
      const part = runIndex({ definition, facts: loaded(definition, facts, previous, through), previous, through });
      expect([definition.id, part.stop]).toEqual([definition.id, undefined]);
      resumed.push(...part.days);
      previous = JSON.parse(JSON.stringify(part.states.at(-1)));
    }
    expect(resumed).toEqual(days);
  }
});

it('prints formulas that a calculator bears out, and tracing changes no level', () => {
  for (const { definition, facts, days } of runs) {
    for (const { day, levels } of [...days.slice(0, 3), days.at(-13), days.at(-9)]) {
      for (const ticker of levels.slice(0, 2).map((level) => level.ticker)) {
        const traced = runIndex({ definition, facts, through: day, focus: { ticker } });
        expect(redo(traced.traced.entries)).toBeGreaterThan(0);
        expect(traced.days.at(-1).levels).toEqual(levels);
      }
    }
  }
});
