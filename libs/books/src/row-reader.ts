import { type Place, quoted, Refusal } from '@plumbline/refusal';

/**
 * Takes one row, and says whether it held a value. `origin` is its line counted through all the files of an import,
 * so that one number says where a value came from.
 */
export type RowReader = (cells: readonly string[], origin: number) => boolean;

export type Locate = (origin: number) => Place;

export function badCell(place: Place, column: string, text: string, expected: string): Refusal {
  const reason = text === '' ? `is empty, but must be ${expected}` : `${quoted(text)} is not ${expected}`;
  return new Refusal('invalid', reason, { ...place, column });
}

/** Names an earlier row from the point of view of a later one. */
export function otherRow(other: Place, here: Place): string {
  return other.file === here.file ? `line ${other.line ?? ''}` : `line ${other.line ?? ''} of ${other.file}`;
}
