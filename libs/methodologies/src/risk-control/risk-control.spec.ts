import { daily, define, run } from '../../../engine/test/market';

const parameters = {
  component: 'C',
  targetVolatility: 0.4,
  windows: [{ halfLife: 1, length: 2 }],
  combine: 'min',
  exposureStep: 0.01,
  minExposure: 0,
  maxExposure: 4,
  maxExposureChange: 0.2,
  tradingCost: 0,
  financingRate: 0,
  decrementRate: 0,
};
const index = (changes = {}) => define('risk-control', { ...parameters, ...changes });
/** The fourth price is the base date's. */
const prices = (...values) => ({ series: { C: daily('2024-01-03', values) } });

// With weights 1 and 0.5, EWVol = sqrt(252 × 1.5 / (2.25 − 1.25) × (r0² + 0.5 × r1²)). Moves between 100 and 102 have
// |r| = 0.0198026, so EWVol = 0.0198026 × sqrt(567) = 0.471535, and 0.4 / 0.471535 = 0.848 rounds to 0.85.
const SEESAW = [100, 102, 100, 102, 100, 102];

it('lags the units two days behind the exposure, and rounds as the rulebook does', () => {
  const { levels, explain } = run(index(), prices(...SEESAW));
  expect(explain('2024-01-08').value('Vol(t)')).toBeCloseTo(0.471535, 6);
  expect(explain('2024-01-08').value('U(t)')).toBe(0.85);
  expect(explain('2024-01-09').value('U(t)')).toBe(0.83333333); // 100 × 0.85 / 102
  // 100 + 0.85 × −2, then 98.3 + 0.83333333 × 2
  expect(levels).toEqual(['100.0000', '98.3000', '99.9667']);
});

it('charges trading, funding and the decrement', () => {
  const { levels } = run(index({ tradingCost: 0.001, financingRate: 0.036, decrementRate: 0.036 }), prices(...SEESAW));
  // 98.3 − 0.01666667 × 100 × 0.001 − 0.85 × 102 × 0.0001 − 100 × 0.0001 = 98.27966333
  expect(levels[1]).toBe('98.2797');
});

it('takes the lower or the higher of two volatilities', () => {
  const windows = [
    { halfLife: 1, length: 2 },
    { halfLife: 1, length: 3 },
  ];
  const market = { series: { C: daily('2024-01-02', [102, ...SEESAW]) } };
  // Three returns: 0.0198026 × sqrt(252 × 1.75 / (3.0625 − 1.3125) × 1.75) = 0.0198026 × 21
  expect(run(index({ windows }), market).explain('2024-01-08').value('Vol(t)')).toBeCloseTo(0.415855, 6);
  expect(
    run(index({ windows, combine: 'max' }), market)
      .explain('2024-01-08')
      .value('Vol(t)'),
  ).toBeCloseTo(0.471535, 6);
});

it('lets the limits decide when every close is equal', () => {
  const { levels, explain, weights } = run(index(), prices(50, 50, 50, 50, 50));
  expect(levels).toEqual(['100.0000', '100.0000']);
  expect(explain('2024-01-09').value('ER(t)')).toBe(4);
  expect(weights('2024-01-09')).toEqual({ C: 4, CASH: -3 });
});

it('names the daily limit when it binds', () => {
  const explanation = run(index(), prices(50, 50, 50, 50, 55)).explain('2024-01-09');
  expect(explanation.value('ER(t)')).toBe(3.8);
  expect(explanation.bound).toEqual(['Daily limit, downward']);
});

it.each([
  ['trading', 'hedge delay;disrupted', '100.0000'],
  ['exchange', 'hedge delay;disrupted', '100.0000'],
  ['price-failure', 'disrupted', '99.9667'],
])('on a disruption of the kind %s', (kind, flag, nextLevel) => {
  const { levels, flags } = run(index(), {
    ...prices(...SEESAW),
    disruptions: [{ date: '2024-01-09', series: 'C', kind }],
  });
  expect([flags[1], levels[2]]).toEqual([flag, nextLevel]);
});

it('carries a price and flags it, then stops by name', () => {
  const { levels, flags, stop } = run(index(), prices(100, 102, 100, 102, undefined, undefined, undefined, 101));
  expect(levels).toEqual(['100.0000', '100.0000', '100.0000']);
  expect(flags).toEqual(['', 'carried', 'carried']);
  expect(stop).toBe(
    '2024-01-11: C has no price for 2024-01-11, and its last, of 2024-01-08, may be carried for only 2 index days',
  );
});

it('publishes zero for a level below zero, and stays there', () => {
  const { levels, flags, weights } = run(index(), prices(50, 50, 50, 50, 30, 60));
  expect(levels).toEqual(['100.0000', '0.0000', '0.0000']);
  expect(flags).toEqual(['', 'zero level', 'zero level']);
  expect(weights('2024-01-10')).toEqual({});
});

it.each([
  [prices(undefined, 102, 100, 102), 'C has too little history: a value on or before 2024-01-03 is needed'],
  [prices(100, 102, 100, 102, 0), 'C is 0 on 2024-01-09, and a price must be above zero'],
  [prices(100, -1, 100, 102), 'C is -1 on 2024-01-04'],
  [{}, 'no price of C is recorded on or after the base date, 2024-01-08'],
])('stops, naming the series and the day: %#', (market, reason) => {
  expect(run(index(), market).stop).toContain(reason);
});
