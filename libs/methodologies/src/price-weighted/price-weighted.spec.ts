import { daily, define, run } from '../../../engine/test/market';

const index = define('price-weighted', { members: ['B', 'A'] }, { baseValue: 75 });
const EX_DATE = '2024-01-09';
/** The divisor starts at (100 + 50) / 75 = 2. */
const market = (A, event, more = {}) => ({
  series: { A: daily('2024-01-08', [100, ...A]), B: daily('2024-01-08', [50, 50, 50]), ...more },
  'corporate-events': [{ date: EX_DATE, id: 'A', ...event }],
});

it.each([
  [{ type: 'split', ratio: 2 }, 50],
  [{ type: 'special-dividend', amount: 10 }, 90],
  [{ type: 'rights', ratio: 0.25, price: 50 }, 90],
  [{ type: 'spin-off', other: 'C', ratio: 0.5 }, 80],
])('keeps one share of each through %j, and moves the divisor', (event, price) => {
  const { levels, weights, result } = run(index, market([price, price + 10], event, { C: { [EX_DATE]: 40 } }));
  const divisor = (price + 50) / 75;
  expect(levels).toEqual(['75.0000', '75.0000', ((price + 60) / divisor).toFixed(4)]);
  expect(weights(EX_DATE)).toEqual({ A: price / (price + 50), B: 50 / (price + 50) });
  expect(result.days[1].indexChanges).toMatchObject([
    { cause: event.type, id: 'A', before: 2, after: expect.closeTo(divisor, 12) },
  ]);
});

it('does not replace a deleted member, and takes its exit price into the level', () => {
  const { levels, weights } = run(index, market([], { type: 'acquisition', price: 110 }));
  expect(levels).toEqual(['75.0000', '80.0000', '80.0000']);
  expect(weights(EX_DATE)).toEqual({ B: 1 });
});

it('ignores rights at or above the price', () => {
  expect(run(index, market([100], { type: 'rights', ratio: 1, price: 100 })).result.days[1].indexChanges).toEqual([]);
});

it('stops at a special dividend that is not below the price', () => {
  expect(run(index, market([1], { type: 'special-dividend', amount: 100 })).stop).toContain(
    'the special-dividend of A on 2024-01-09 is worth 100',
  );
});
