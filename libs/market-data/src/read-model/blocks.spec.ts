import { QUALITIES } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import fc from 'fast-check';
import { columnsOf } from '../imports/columns';
import { allVersions, BlockBuilder, currentVersions, within } from './blocks';

const row = fc.tuple(fc.nat(8), fc.nat(2), fc.oneof(fc.constant('cancelled'), fc.nat(99).map(String)));

it('gives the best value that is not cancelled for each day of a range, after the last such value before it', () => {
  fc.assert(
    fc.property(fc.array(row, { maxLength: 30 }), fc.nat(9), fc.nat(3), fc.nat(30), (rows, from, length, knownAt) => {
      const days = Array.from({ length: 9 }, () => new Map());
      rows.slice(0, knownAt + 1).forEach(([day, rank, text]) => {
        if (text === 'cancelled') days[day].delete(rank);
        else days[day].set(rank, Number(text));
      });
      const standing = days.flatMap((byRank, day) =>
        byRank.size > 0 ? [[day, byRank.get(Math.min(...byRank.keys()))]] : [],
      );
      const expected = [
        ...standing.filter(([day]) => day < from).slice(-1),
        ...standing.filter(([day]) => day >= from && day <= from + length),
      ];

      const builder = new BlockBuilder();
      rows.forEach(([day, rank, text], position) => {
        const series = { name: 'A', quality: QUALITIES[rank], at: [isoDate(day)], values: [text], replaces: [] };
        builder.add({ kind: 'observations', series: [series] }, position);
      });
      const blocks = builder.take();
      const stored = columnsOf(blocks, [from, from + length], { knownAt });
      const replayed = currentVersions(within(allVersions(blocks), [from, from + length], { knownAt }));
      expect([...stored.keys].map((day, at) => [day, stored.values[at]])).toEqual(expected);
      expect(replayed.keys.map((day, at) => [day, Number(replayed.texts[at])])).toEqual(expected);
    }),
    { seed: 1, numRuns: 500 },
  );
});
