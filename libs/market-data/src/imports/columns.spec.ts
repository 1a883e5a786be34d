import { isoDate } from '@plumbline/calendar';
import fc from 'fast-check';
import { BlockBuilder } from '../read-model/blocks';
import { columnsOf } from './columns';

const text = fc.oneof(
  { weight: 30, arbitrary: fc.integer({ min: -99_999, max: 99_999 }).map((cents) => (cents / 100).toFixed(2)) },
  { weight: 1, arbitrary: fc.constantFrom('+1.5', '.5', '007', '1e-3', '1234.567890123456789') },
);
const file = fc.uniqueArray(fc.tuple(fc.integer({ min: 0, max: 600 }), text), {
  selector: ([day]) => day,
  minLength: 1,
});

it('gives the newest value of each day in a range, after the last one before it', () => {
  fc.assert(
    fc.property(fc.array(file, { maxLength: 2 }), fc.nat(600), fc.nat(300), (files, from, length) => {
      const newest = new Map();
      const builder = new BlockBuilder();
      files.forEach((rows, position) => {
        rows.sort(([a], [b]) => a - b);
        for (const [day, value] of rows) newest.set(day, [day, Number(value), position]);
        const staged = {
          name: 'A',
          at: rows.map(([day]) => isoDate(day)),
          values: rows.map(([, value]) => value),
          replaces: [],
        };
        builder.add({ kind: 'observations', series: [staged] }, position);
      });
      const blocks = builder.take().sort((a, b) => a.start - b.start);
      const all = [...newest.values()].sort(([a], [b]) => a - b);
      const expected = [
        ...all.filter(([day]) => day < from).slice(-1),
        ...all.filter(([day]) => day >= from && day <= from + length),
      ];
      const { keys, values, positions } = columnsOf(blocks, [from, from + length], { knownAt: files.length });
      expect([...keys].map((key, at) => [key, values[at], positions[at]])).toEqual(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});
