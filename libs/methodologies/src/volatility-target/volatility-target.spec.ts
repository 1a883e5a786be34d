import { daily, define, run } from '../../../engine/test/market';

const parameters = {
  underlying: 'U',
  funding: 'F',
  rate: 'R',
  targetVolatility: 0.15,
  maxLeverage: 1.5,
  maxIncrease: 0.15,
  maxDecrease: 0.25,
  tradingCost: 0.0002,
  fee: 0.0036,
  rateShare: 0.11,
  volatility: { series: 'VOL' },
  vaf: { series: 'VAF' },
};
const index = (changes = {}) => define('volatility-target', { ...parameters, ...changes }, { baseValue: 1000 });
const market = (changes = {}) => {
  const values = { U: [100, 102], F: [100, 100.01], R: [99, 3.6], VOL: [15, 30], VAF: [1, 9], ...changes };
  return {
    series: Object.fromEntries(Object.entries(values).map(([name, each]) => [name, daily('2024-01-08', each)])),
  };
};

it("follows the rulebook's formula, with day t's rate", () => {
  const { levels, explain } = run(index(), market());
  // 1000 × (1 + 1 × (0.02 − 0.0001) − 0.25 × 0.0002 − 0.00001 + 0.000011)
  expect(levels).toEqual(['1000.0000', '1019.8510']);
  expect(explain('2024-01-09').bound).toEqual(['Maximum decrease']);
});

it.each([
  [[15, 5], 1.15, ['Maximum weight', 'Maximum increase']],
  [[10, 0], 1.5, ['Maximum weight']],
  [[15, 16], 0.9375, []],
])('with volatilities %j, holds %d', (VOL, weight, bound) => {
  const explanation = run(index(), market({ VOL })).explain('2024-01-09');
  expect(explanation.value('W(t)')).toBeCloseTo(weight, 12);
  expect(explanation.bound).toEqual(bound);
});

it('declares its stand-ins, which start at the target', () => {
  const standIns = { volatility: { longDecay: 0.95, shortDecay: 0.8 }, vaf: { decay: 0.99 } };
  const explanation = run(index(standIns), market()).explain('2024-01-09');
  // 0.8 × 0.0225 + 0.2 × 252 × 0.0004 = 0.03816
  expect(explanation.value('W(t)')).toBeCloseTo(0.15 / Math.sqrt(0.03816), 12);
  expect(explanation.entries.filter(({ label }) => label.includes('stand-in'))).toHaveLength(2);
});

it('carries a price series that simply ends, and then stops by name', () => {
  const { flags, stop } = run(index(), market({ F: [100, 100, 100, 100, 100, 100] }));
  expect(flags).toEqual(['', '', 'carried', 'carried']);
  expect(stop).toContain('U has no price for 2024-01-12');
});

it('stops for a series that is missing', () => {
  expect(run(index({ rate: 'SOFR' }), market()).stop).toBe(
    '2024-01-09: the series SOFR is missing: it is needed for 2024-01-09, and has no value at all',
  );
});

it('never lets infinity out', () => {
  expect(run(index(), market({ U: [1e-300, 1e300] })).stop).toContain('not a finite number');
});
