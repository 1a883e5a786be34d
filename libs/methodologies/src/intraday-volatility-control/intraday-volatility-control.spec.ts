import { daily, define, run } from '../../../engine/test/market';

const parameters = {
  underlying: 'U',
  rate: 'R',
  targetVolatility: 0.15,
  maxWeight: 2,
  longDecay: 0.95,
  shortDecay: 0.8,
  vafDecay: 0.99,
  returnScale: 1.07,
  initialVariance: 0.0225,
  timeZone: 'America/New_York',
  window: ['15:25', '15:30'],
  earlyCloseWindow: ['12:25', '12:30'],
  emptyWindow: 'stop',
};
const index = (changes = {}, baseDate = '2025-03-07') =>
  define('intraday-volatility-control', { ...parameters, ...changes }, { baseDate, calendar: 'XNYS', decimals: 6 });

const market = {
  series: { U: daily('2025-03-07', [1000, 1020]), R: daily('2025-03-07', [3.6, 99]) },
  ticks: {
    U: {
      '2025-03-07T20:24:59Z': 1,
      '2025-03-07T20:25:00Z': 990,
      '2025-03-07T20:29:59.999Z': 1010,
      '2025-03-07T20:30:00Z': 1,
      '2025-03-10T19:26:00Z': 1010,
      '2025-03-10T20:26:00Z': 1,
    },
  },
};

it('averages the window in New York time, and accrues the earlier rate over a weekend', () => {
  const { levels, explain } = run(index(), market);
  expect(explain('2025-03-07').value('TWAP(t)')).toBe(1000);
  // 100 + 0.1 × (1020 − 1000 × (1 + 0.036 × 3 / 360))
  expect(levels).toEqual(['100.000000', '101.970000']);
  const monday = explain('2025-03-10');
  expect(monday.value('TWAP(t)')).toBe(1010);
  // 0.8 × 0.0225 + 0.2 × 0.0107² × 252, which exceeds the long-term 0.0228176
  expect(monday.value('ST(t)')).toBeCloseTo(0.023770296, 12);
  expect(monday.value('n(t)')).toBeCloseTo(((0.15 / Math.sqrt(0.023770296)) * 100) / 1010, 12);
  expect(monday.value('IV(t)')).toBeCloseTo(0.99 * 0.0225 + 0.01 * 0.0197 ** 2 * 252, 12);
});

it('keeps the first adjustment factor at 1 whatever the target', () => {
  expect(
    run(index({ targetVolatility: 0.12 }), market)
      .explain('2025-03-10')
      .value('VAF(t-1)'),
  ).toBe(1);
});

it('takes a negative rate as it comes', () => {
  const series = { ...market.series, R: { '2025-03-07': -3.6 } };
  expect(run(index(), { ...market, series }).levels[1]).toBe('102.030000');
});

it('uses the midday window on an early close', () => {
  const ticks = { U: { '2024-11-29T17:27:00Z': 800, '2024-11-29T20:27:00Z': 1 } };
  const { flags, weights } = run(index({}, '2024-11-29'), { series: { U: { '2024-11-29': 1000 } }, ticks });
  expect(flags).toEqual(['early close']);
  expect(weights('2024-11-29').U).toBeCloseTo(1.25, 12);
});

it('stops on an empty window, or uses the close and says so', () => {
  const { series } = market;
  expect(run(index(), { series }).stop).toBe(
    '2025-03-07: U has no tick from 15:25 to 15:30 in America/New_York on 2025-03-07',
  );
  expect(run(index({ emptyWindow: 'use-close' }), { series }).flags).toEqual(['close as TWAP', 'close as TWAP']);
});

it('holds the maximum weight at zero volatility', () => {
  const flat = { series: { U: daily('2025-03-07', [5, 5, 5, 5]), R: { '2025-03-07': 0 } } };
  const { levels, explain } = run(index({ initialVariance: 0, emptyWindow: 'use-close' }), flat);
  expect(new Set(levels)).toEqual(new Set(['100.000000']));
  expect(explain('2025-03-12').value('w(t)')).toBe(2);
  expect(explain('2025-03-12').bound).toEqual(['Maximum weight']);
});

it('uses a rate for ten calendar days and no more', () => {
  const aged = (date) => run(index(), { ...market, series: { ...market.series, R: { [date]: 3.6 } } });
  expect(aged('2025-02-25').levels[1]).toBe('101.970000');
  expect(aged('2025-02-24').stop).toContain('R has no value for 2025-03-07, and its last, of 2025-02-24');
});
