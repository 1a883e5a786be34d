import { average, heldAt, seriesOf } from '../../test/live';

const flat = (closes) => Array(closes).fill(103);
const heldBy = (A, { records = {}, governance = {}, confirmed = [] } = {}) =>
  heldAt(average(governance), { series: seriesOf({ A, B: A.map((_, at) => 100 + at) }), ...records }, { confirmed });
const KEY = 'stale: A at 103 since 2024-01-11';

it('holds the sixth equal close of a price that used to change every day', () => {
  expect(heldBy([100, 101, 102, ...flat(5)])).toEqual([]);
  expect(heldBy([100, 101, 102, ...flat(8)])).toEqual(['2024-01-18', KEY]);
  expect(heldBy([100, 101, 102, ...flat(3)], { governance: { tolerances: { staleCloses: 3 } } })).toEqual([
    '2024-01-15',
    KEY,
  ]);
});

it('needs one confirmation for the whole run', () => {
  expect(heldBy([100, 101, 102, ...flat(40)], { confirmed: [KEY] })).toEqual([]);
});

it('leaves alone a price that is pegged, thinly traded or disrupted', () => {
  expect(heldBy(flat(20))).toEqual([]);
  expect(heldBy([101, 101, 102, 102, ...flat(10)])).toEqual([]);
  const disruptions = [{ date: '2024-01-12', until: '2024-02-29', series: 'A', kind: 'trading' }];
  expect(heldBy([100, 101, 102, ...flat(10)], { records: { disruptions } })).toEqual([]);
});
