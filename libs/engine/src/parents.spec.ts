import { toDay } from '@plumbline/calendar';
import { parentNamesOf, withRevision } from '@plumbline/methodologies';
import { leveraged, live, MONDAY, seriesOf, TUESDAY, WEDNESDAY } from '../test/live';
import { define, factsOf } from '../test/market';
import { backtest } from './backtest';
import { KnownFacts } from './facts/known-facts';
import { Catalogue } from './rules/catalogue';

const twice = (id, underlying, changes = {}) => define('exposure', { underlying, exposure: 2 }, { id, ...changes });
const both = (id, a, b) => define('basket', { weights: { [a]: 0.5, [b]: 0.5 } }, { id });

function lastLevels(definitions, series) {
  const results = [...backtest(new Catalogue(definitions), factsOf({ series: seriesOf(series) }))];
  return Object.fromEntries(results.map(({ definition, days }) => [definition.id, days.at(-1)?.levels[0].level]));
}

it('calculates parents first, to any depth, each on the published level of the one before', () => {
  const definitions = [both('A', 'B', 'C'), twice('B', 'C'), twice('C', 'U', { decimals: 0 })];
  // C is 102.4, and is published as 102.
  expect(lastLevels(definitions, { U: [100, 101.2] })).toEqual({ C: '102', B: '104.0000', A: '103.0000' });
});

describe('a cycle', () => {
  const faultIn = (definitions) =>
    new Catalogue(definitions).faultIn(
      definitions[0],
      new KnownFacts(factsOf({ calendars: [{ calendar: 'WEEKDAYS', date: '2024-01-01', kind: 'closed' }] })),
    );

  it('is refused by name, at the parameter that closes it', () => {
    expect(faultIn([both('A', 'U', 'B'), twice('B', 'C'), twice('C', 'A')])).toEqual({
      path: ['parameters', 'weights', 'B'],
      problem: 'makes a cycle of parents: A → B → C → A',
    });
    expect(faultIn([twice('A', 'A')])?.path).toEqual(['parameters', 'underlying']);
  });

  it('is not looked for along each of the many paths through shared parents', () => {
    const layers = Array.from({ length: 60 }, (_, at) =>
      ['L', 'R'].map((side) => both(`${side}${at}`, `L${at + 1}`, `R${at + 1}`)),
    );
    expect(faultIn(layers.flat())).toBeUndefined();
  });
});

describe('a publication', () => {
  const market = { series: seriesOf({ P: [10], U: [10, 11, 12] }), tickers: ['P'] };
  const published = (next) =>
    live(both('X', 'P', 'U'), {}, { facts: { ...factsOf(market), nextLevels: new Map([['P', toDay(next)]]) } });

  it('waits for a parent that is behind its other inputs', () => {
    expect(published(TUESDAY)).toMatchObject({
      days: [{ day: toDay(MONDAY) }],
      next: toDay(TUESDAY),
      isNextDue: false,
      stop: undefined,
    });
  });

  it('carries the level of a parent that is closed on the day, and waits for its next', () => {
    const { flags, next } = published(WEDNESDAY);
    expect([flags, next]).toEqual([['', 'carried'], toDay(WEDNESDAY)]);
  });
});

describe('a volatility index', () => {
  const stored = { ...leveraged(), readsTickers: undefined };
  const on = (underlying) => ({ ...stored, parameters: { ...(stored.parameters as object), underlying } });

  it("reads another index's ticker when it is new, but not its own", () => {
    expect(parentNamesOf(leveraged())).toEqual(['U', 'F']);
    expect(parentNamesOf(withRevision(on('X')))).toEqual(['F']);
  });

  it('that an earlier release stored goes on reading recorded series, when its file is loaded again too', () => {
    expect(parentNamesOf(stored)).toEqual([]);
    expect(withRevision(stored, stored)).toEqual(stored);
  });

  it('reads tickers from a version that names another underlying', () => {
    expect(parentNamesOf(withRevision(on('V'), stored))).toEqual(['V', 'F']);
  });
});
