import { daily, define, run } from '../../../engine/test/market';

const EX_DATE = '2024-01-09';
const events = (...rows) => ({ 'corporate-events': rows.map((row) => ({ date: EX_DATE, id: 'U', ...row })) });
const SPLIT = { type: 'split', ratio: 2 };

describe('volatility-target', () => {
  const parameters = {
    underlying: 'U',
    funding: 'F',
    rate: 'R',
    targetVolatility: 0.15,
    maxLeverage: 1.5,
    maxIncrease: 0.15,
    maxDecrease: 0.25,
    tradingCost: 0,
    fee: 0,
    rateShare: 0,
    volatility: { series: 'VOL' },
    vaf: { series: 'VAF' },
  };
  const flat = (value) => daily('2024-01-08', [value, value, value]);
  // A volatility of 15% gives a weight of 1, so the index has its underlying's return.
  const runOf = (closes, more, changes = {}, own = {}) =>
    run(define('volatility-target', { ...parameters, ...own }, changes), {
      series: { U: daily('2024-01-08', closes), F: flat(100), R: flat(0), VOL: flat(15), VAF: flat(1) },
      ...more,
    });

  it.each([
    ['a split', SPLIT, 51, '102.0000'], // 51 / (100 / 2)
    ['a rights issue', { type: 'rights', ratio: 0.25, price: 50 }, 91.8, '102.0000'], // 91.8 / ((100 + 12.5) / 1.25)
    ['rights above the price', { type: 'rights', ratio: 0.25, price: 150 }, 102, '102.0000'],
    ['a special dividend', { type: 'special-dividend', amount: 20 }, 81.6, '102.0000'], // 81.6 / 80
    ['an ordinary dividend', { type: 'dividend', amount: 2 }, 98, '98.0000'],
  ])('takes %s as the divisor method does', (_, event, close, level) => {
    expect(runOf([100, close], events(event)).levels[1]).toBe(level);
  });

  it('ignores a split on revision 1', () => {
    expect(runOf([100, 51], events(SPLIT), { revision: 1 }).levels[1]).toBe('51.0000');
  });

  it('adjusts a price that is carried over its ex-date, once', () => {
    expect(runOf([100, undefined, 51], events(SPLIT)).levels).toEqual(['100.0000', '100.0000', '102.0000']);
  });

  it('says in the trace what the event did', () => {
    expect(runOf([100, 51], events(SPLIT)).explain(EX_DATE).entries).toContainEqual({
      kind: 'fact',
      label: 'U has a split into 2 for 1 on 2024-01-09, so its earlier close of 100 becomes 50.',
      position: 2,
    });
  });

  it('stops at a spin-off, for which it has no rule', () => {
    expect(runOf([100, 80], events({ type: 'spin-off', other: 'V', ratio: 1 })).stop).toMatch(
      /U has a spin-off on 2024-01-09.*event-treatment/,
    );
  });

  it.each([
    [{}, 2, ''],
    [{ vaf: { decay: 0.97 } }, 2, 'stand-in'],
    [{ volatility: { longDecay: 0.97, shortDecay: 0.94 } }, 2, 'stand-in'],
    [{ vaf: { decay: 0.97 } }, 1, ''],
  ])('with %j on revision %i has the flags "%s"', (own, revision, flags) => {
    expect(runOf([100, 101], {}, { revision }, own).flags[1]).toBe(flags);
  });
});

describe('risk-control', () => {
  const index = define('risk-control', {
    component: 'U',
    targetVolatility: 0.4,
    windows: [{ halfLife: 1, length: 2 }],
    combine: 'min',
    exposureStep: 0.01,
    minExposure: 0,
    maxExposure: 4,
    maxExposureChange: 0.2,
    tradingCost: 0.001,
    financingRate: 0,
    decrementRate: 0,
  });
  // Closes that swing between 100 and 102 give an exposure of 0.85 every day. The fourth is the base date's.
  const swinging = (splitAt) =>
    daily(
      '2024-01-03',
      [100, 102, 100, 102, 100, 102].map((close, at) => (at < splitAt ? close : close / 2)),
    );

  it.each([
    ['2024-01-04', 1],
    ['2024-01-08', 3],
    ['2024-01-09', 4],
  ])('keeps its exposure and its value over a split on %s', (date, at) => {
    const { levels, explain } = run(index, { series: { U: swinging(at) }, ...events({ ...SPLIT, date }) });
    expect(explain(EX_DATE).value('ER(t)')).toBe(0.85);
    // 100 + 1.7 × (50 − 51) − |1.66666667 − 1.7| × 50 × 0.001
    expect(levels[1]).toBe('98.2983');
  });
});
