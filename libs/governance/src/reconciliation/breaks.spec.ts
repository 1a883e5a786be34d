import { compareLevels, compareWeights } from './breaks';

const levelsOf = (values) =>
  new Map(values.flatMap((value, at) => (value === undefined ? [] : [[`2024-06-${10 + at}`, String(value)]])));
const compare = (ours, theirs, toleranceBp?) => compareLevels('IX', levelsOf(ours), levelsOf(theirs), toleranceBp);
const episodesOf = (ours) =>
  compare(
    ours,
    ours.map(() => 1000),
    1,
  ).episodes.map(({ kind, from, to, days }) => `${kind} ${from.slice(8)}-${to.slice(8)} ${days}`);

it('gives each break in basis points of their level, and the days that a side lacks', () => {
  expect(compare(['100.00', '101.00', '102.00', undefined], [undefined, '100', '102', '103'], 5)).toMatchObject({
    dates: ['2024-06-11', '2024-06-12'],
    breaks: [{ date: '2024-06-11', ticker: 'IX', ours: '101.00', theirs: '100', differenceBp: '100.0000' }],
    onlyOurs: ['2024-06-10'],
    onlyTheirs: ['2024-06-13'],
  });
});

it.each([
  ['1000.1249', '1000.12', undefined, 0],
  ['1000.1300', '1000.12', undefined, 0],
  ['1000.1301', '1000.12', undefined, 1],
  ['1000.4000', '1000', undefined, 1],
  ['1000.12', '1000.123456', undefined, 0],
  ['1000.10', '1000', 1, 0],
  ['1000.11', '1000', 1, 1],
  ['1000.1249', '1000.12', 0, 1],
  ['5.00', '0', 1, 1],
  ['0.00', '0', undefined, 0],
])('finds between %s and %s, at a tolerance of %s, %i breaks', (ours, theirs, toleranceBp, count) => {
  expect(compare([ours], [theirs], toleranceBp).breaks).toHaveLength(count);
});

it.each([
  [[1000, 1010, 1000], ['one-day 11-11 1']],
  [[1000, 1010, 1010.1, 1010.2], ['lasting 11-13 3']],
  [[1000, 1000, 1010], ['latest-day 12-12 1']],
  [
    [1010, 1010, 1000, 990, 1000],
    ['lasting 10-11 2', 'one-day 13-13 1'],
  ],
  [
    [1010, 1010, 1050, 1010, 1010],
    ['lasting 10-14 4', 'one-day 12-12 1'],
  ],
  [
    [1010, 1010, 1050, 1050],
    ['lasting 10-11 2', 'lasting 12-13 2'],
  ],
])('tells one-day breaks from lasting shifts in %j', (ours, expected) => {
  expect(episodesOf(ours)).toEqual(expected);
});

it('compares weights, and holdings where a file gives no weight', () => {
  const ours = new Map(Object.entries({ A: '0.5', B: '0.3', C: '0.1', D: '0.1', CASH: '0' }));
  const theirs = new Map(Object.entries({ A: 0.50004, B: 0.29, C: undefined, E: 0.11 }));
  expect(compareWeights(ours, theirs, 1)).toEqual([
    { id: 'B', ours: '0.3', theirs: '0.29', differenceBp: '100.0000' },
    { id: 'D', ours: '0.1', missingFrom: 'theirs' },
    { id: 'E', theirs: '0.11', missingFrom: 'ours' },
  ]);
});
