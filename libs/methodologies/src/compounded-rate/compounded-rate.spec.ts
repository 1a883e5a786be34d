import { heldAt, MONDAY, seriesOf, WEDNESDAY } from '../../../engine/test/live';
import { daily, define, run } from '../../../engine/test/market';

const index = (parameters = {}, changes = {}) =>
  define('compounded-rate', { rate: 'R', daysInYear: 360, ...parameters }, changes);

it("earns the previous day's fixing, simply over a weekend, and runs to the day after the last fixing", () => {
  const { dates, levels } = run(index({}, { baseDate: '2024-01-11', decimals: 8 }), {
    series: { R: daily('2024-01-11', [3.6, 7.2]) },
  });
  expect(dates).toEqual(['2024-01-11', '2024-01-12', '2024-01-15']);
  // 100 × 1.0001, then × (1 + 0.072 × 3 / 360)
  expect(levels).toEqual(['100.00000000', '100.01000000', '100.07000600']);
});

it('adds the spread, which is a fraction, to a rate in percent that may be negative', () => {
  const { levels } = run(index({ spread: 0.0135, daysInYear: 365 }), { series: seriesOf({ R: [-5] }) });
  expect(levels).toEqual(['100.0000', '99.9900']);
});

it('goes on from the rounded level only when it is told to', () => {
  // Each day adds 0.004, which two places do not hold.
  const market = { series: seriesOf({ R: [1.44, 1.44] }) };
  expect(run(index({}, { decimals: 2 }), market).levels).toEqual(['100.00', '100.00', '100.01']);
  expect(run(index({ carryRounded: true }, { decimals: 2 }), market).levels).toEqual(['100.00', '100.00', '100.00']);
});

it('rounds an exact tie away from zero, though the day count does not come out even', () => {
  // 300 × (1 + 0.006 / 360) = 300.005
  const { levels } = run(index({ carryRounded: true }, { baseValue: 300, decimals: 2 }), {
    series: seriesOf({ R: [0.6] }),
  });
  expect(levels).toEqual(['300.00', '300.01']);
});

it('uses the last fixing in a gap, for ten calendar days', () => {
  const { levels, stop } = run(index(), { series: { R: { [MONDAY]: 3.6, '2024-02-01': 3.6 } } });
  expect(levels.slice(0, 3)).toEqual(['100.0000', '100.0100', '100.0200']);
  expect(stop).toMatch(/^2024-01-22: R has no value for 2024-01-19/);
});

it('names the rate when it has no fixing', () => {
  expect(run(index(), {}).stop).toMatch(/no fixing of R is recorded/);
});

it('holds a live day whose fixing is a slip of the decimal point', () => {
  expect(heldAt(index(), { series: seriesOf({ R: [4.3, 43] }) })).toEqual([
    WEDNESDAY,
    expect.stringMatching(/^move: R/),
  ]);
});
