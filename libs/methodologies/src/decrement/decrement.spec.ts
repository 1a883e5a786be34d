import { daily, define, run } from '../../../engine/test/market';

const index = define('decrement', { parent: 'P', rate: 0.036, daysInYear: 360 }, { baseDate: '2024-01-05' });

it('takes the decrement for each calendar day', () => {
  // 100 × (1.01 − 0.0003), then × (1 − 0.0001)
  expect(run(index, { series: { P: daily('2024-01-05', [200, 202, 202]) } }).levels).toEqual([
    '100.0000',
    '100.9700',
    '100.9599',
  ]);
});

it('follows a parent index to zero, but stops on a recorded price of zero', () => {
  const series = { P: daily('2024-01-05', [200, 0, 0]) };
  expect(run(index, { series, tickers: ['P'] }).levels).toEqual(['100.0000', '0.0000', '0.0000']);
  expect(run(index, { series }).stop).toContain('P is 0 on 2024-01-08');
});
