import { readBook, writeBook } from '@plumbline/books';
import { demoBook } from '@plumbline/simulator';
import { scratchFolder } from '../../books/test/files';
import { redo } from '../test/calculator';
import { backtest } from './backtest';
import { runIndex } from './run';

let facts, runs;

beforeAll(async () => {
  const folder = scratchFolder();
  await writeBook(folder, demoBook());
  const book = await readBook(folder);
  facts = book.facts;
  runs = [...backtest(book.catalogue, facts)];
});

const withoutParents = () => runs.filter(({ definition }) => definition.methodology !== 'decrement');

it('runs the demo book to its end, with every index named as simulated', () => {
  for (const { definition, stop, days } of runs) {
    expect([definition.name.includes('simulated'), stop, days.length > 250]).toEqual([true, undefined, true]);
  }
});

it('gives the same days when the state passes through JSON between short runs', () => {
  for (const { definition, days } of withoutParents()) {
    const resumed = [];
    let previous;
    for (let through = days[0].day; resumed.length < days.length; through += 17) {
      const part = runIndex({ definition, facts, previous, through });
      resumed.push(...part.days);
      previous = JSON.parse(JSON.stringify(part.states.at(-1)));
    }
    expect(resumed).toEqual(days);
  }
});

it('prints formulas that a calculator bears out, and tracing changes no level', () => {
  for (const { definition, days } of withoutParents()) {
    for (const { day, levels } of [...days.slice(0, 3), days.at(-13), days.at(-9)]) {
      for (const ticker of levels.slice(0, 2).map((level) => level.ticker)) {
        const traced = runIndex({ definition, facts, through: day, focus: { ticker } });
        expect(redo(traced.traced.entries)).toBeGreaterThan(0);
        expect(traced.days.at(-1).levels).toEqual(levels);
      }
    }
  }
});
