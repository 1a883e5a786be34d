import { MONDAY, seriesOf, TUESDAY } from '../../../engine/test/live';
import { daily, define, levelsAfter, run } from '../../../engine/test/market';

const index = (exposure, cash?) => define('exposure', { underlying: 'U', exposure, cash });
/** 3.6% a year is 0.01% a day. */
const cash = { rate: 'R', daysInYear: 360 };
const rising = { series: seriesOf({ U: [100, 110], R: [3.6, 99] }) };

describe('a fixed exposure', () => {
  it.each([
    ['leveraged, and pays for what it borrows', 2, cash, '119.9900'],
    ['inverse, and earns on its capital and on the sale', -1, cash, '90.0200'],
    ['an excess return, with a cash weight of −1', 1, { ...cash, weight: -1 }, '109.9900'],
    ['leveraged at a spread', 3, { ...cash, spread: 0.018 }, '129.9700'],
    ['without cash', -2, undefined, '80.0000'],
  ])('is %s', (_, exposure, terms, level) => {
    expect(run(index(exposure, terms), rising).levels).toEqual(['100.0000', level]);
  });

  it('returns to its exposure every day', () => {
    const { levels, weights } = run(index(2), { series: seriesOf({ U: [100, 110, 99] }) });
    expect(levels).toEqual(['100.0000', '120.0000', '96.0000']);
    expect(weights(TUESDAY)).toEqual({ U: 2, CASH: -1 });
  });

  it('stays at zero once it has lost everything', () => {
    expect(run(index(-3), { series: seriesOf({ U: [100, 140, 50] }) }).levels).toEqual([
      '100.0000',
      '0.0000',
      '0.0000',
    ]);
  });

  it('outlives a parent that falls to zero, if it was short of it', () => {
    const { levels } = run(index(-1), { series: seriesOf({ U: [100, 0, 0] }), tickers: ['U'] });
    expect(levels).toEqual(['100.0000', '200.0000', '200.0000']);
  });

  it('takes a new exposure on the first day of a new version', () => {
    const amended = { kind: 'methodology', date: TUESDAY, definition: index(3), isMaterial: false } as const;
    expect(levelsAfter(index(2), { series: seriesOf({ U: [100, 110, 121] }) }, amended).at(-1)).toBe('156.0000');
  });
});

describe("a lag of the cash's rate", () => {
  // Friday has no fixing, so two fixings before Monday's is Wednesday's.
  const R = { '2024-01-03': 7.2, '2024-01-04': 36, [MONDAY]: 72 };
  const market = { series: { U: daily(MONDAY, [100, 100]), R } };

  it('counts fixings, and not days', () => {
    expect(run(index(0, { ...cash, lag: 2 }), market).levels).toEqual(['100.0000', '100.0200']);
  });

  it('stops when there are too few', () => {
    expect(run(index(0, { ...cash, lag: 3 }), market).stop).toMatch(/R has too little history: a lag of 3/);
  });
});

describe('a target volatility', () => {
  /** Closes with these log returns, of which the one at `baseAt` is the base date's. */
  function market(returns: number[], baseAt: number) {
    const dates = ['01', '02', '03', '04', '05', '08', '09', '10'].map((day) => `2024-01-${day}`).slice(4 - baseAt);
    let close = 100;
    const closes = [close, ...returns.map((each) => (close *= Math.exp(each)))];
    return { series: { U: Object.fromEntries(closes.map((value, at) => [dates[at], value])) } };
  }
  const target = (changes) => index({ targetVolatility: 0.1, max: 10, windows: [2], lag: 0, ...changes });
  const annual = Math.sqrt(252);

  it('divides the target by the root mean square of the log returns, with no mean taken out', () => {
    expect(run(target({}), market([0.01, 0.01], 1)).weights(MONDAY).U).toBeCloseTo(0.1 / (0.01 * annual), 10);
  });

  it('takes the largest volatility of its windows', () => {
    // The last return alone gives 0.01, and the two together √((0.07² + 0.01²) / 2) = 0.05.
    const { weights } = run(target({ windows: [1, 2] }), market([0.07, 0.01], 1));
    expect(weights(MONDAY).U).toBeCloseTo(0.1 / (0.05 * annual), 10);
  });

  it('leaves out the returns within its lag, until they come through', () => {
    const { weights } = run(target({ windows: [1], lag: 1 }), market([0.01, 0.02, 0.04], 1));
    expect(weights(MONDAY).U).toBeCloseTo(0.1 / (0.01 * annual), 10);
    expect(weights(TUESDAY).U).toBeCloseTo(0.1 / (0.02 * annual), 10);
  });

  it.each([0.001, 0])('is held to its maximum when the returns are %d', (each) => {
    const { weights, explain } = run(target({ max: 1.5 }), market([each, each], 1));
    expect([weights(MONDAY).U, explain(MONDAY).bound]).toEqual([1.5, ['Maximum exposure']]);
  });

  it('stops for too little history', () => {
    expect(run(target({ windows: [3] }), market([0.01, 0.01], 1)).stop).toMatch(/U has too little history.*2024-01-03/);
  });
});

it.each([
  [{ targetVolatility: 0.1 }, '"exposure","max"],"problem":"is missing'],
  [{ targetVolatility: 10, max: 1, windows: [20], lag: 0 }, '"targetVolatility"],"problem":"must be at most 2'],
  [200, '"exposure"],"problem":"must be at most 10'],
])('refuses the exposure %j by name', (exposure, fault) => {
  expect(() => index(exposure)).toThrow(fault);
});
