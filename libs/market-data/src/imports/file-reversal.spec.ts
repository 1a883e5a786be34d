import { toDay, toInstant } from '@plumbline/calendar';
import { chunksOf } from './chunks';
import { FileReversal } from './file-reversal';

const NOW = toInstant('2024-09-20T12:00:00Z');

/** Undoes an import, at position 2, of `imported` over `replaced`. `later` are the versions since. */
function undo(date, replaced, imported, ...later) {
  const texts = [replaced, imported, ...later];
  const versions = texts.map((text, at) => ({ text, position: at + 1 })).filter(({ text }) => text);
  const reversal = new FileReversal(NOW);
  reversal.undoSeries(
    'observations',
    { name: 'A', at: [date], values: [imported], replaces: replaced ? [{ row: 0, was: replaced, position: 1 }] : [] },
    {
      keys: versions.map(() => toDay(date)),
      texts: versions.map(({ text }) => text),
      positions: versions.map(({ position }) => position),
      ranks: versions.map(() => 0),
    },
  );
  const stored = [...chunksOf('observations', reversal.changes)].flatMap(({ data }) => data.series[0].values);
  return { stored, unchanged: reversal.unchanged, changedSince: reversal.changedSince };
}

it.each([
  ['cancels what was added', [undefined, '5'], { stored: ['cancelled'] }],
  ['restores what was replaced, as it was written', ['4.50', '5'], { stored: ['4.50'] }],
  ['restores what was cancelled', ['4', 'cancelled'], { stored: ['4'] }],
  ['restores a value that was changed and changed back', ['4', '5', '6', '5.0'], { stored: ['4'] }],
  ['stores nothing for a value that is restored already', ['4', '5', '4.0'], { stored: [], unchanged: 1 }],
  [
    'names a value that was changed again',
    ['4', '5', '6'],
    { stored: [], changedSince: ['A for 2024-09-13 is 6 since position 3'] },
  ],
])('%s', (_, versions, expected) => {
  expect(undo('2024-09-13', ...versions)).toEqual({ unchanged: 0, changedSince: [], ...expected });
});

it('cancels a value that is dated in the future, and does not restore one', () => {
  expect(undo('2042-09-13', undefined, '5').stored).toEqual(['cancelled']);
  expect(() => undo('2042-09-13', '5', 'cancelled')).toThrow(
    'it would restore A for 2042-09-13, which is in the future',
  );
});
