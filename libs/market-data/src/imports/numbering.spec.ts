import fc from 'fast-check';
import { holdsText, runsIn } from './numbering';

it('writes numbers in ranges, once for each run', () => {
  const runs = new Map([9, 1, 2, 3, 4, 10].map((number) => [number, number === 3 ? 2 : 1]));
  expect(holdsText(runs)).toBe('1-3,3-4,9-10');
});

it('reads back how many runs each number has', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(3), { maxLength: 30 }), (counts) => {
      const runsOf = runsIn(holdsText(new Map(counts.map((count, at) => [at + 1, count]))));
      expect([...counts, 0].map((_, at) => runsOf(at + 1))).toEqual([...counts, 0]);
    }),
    { seed: 1 },
  );
});
