import { type Place, quoted, Refusal } from '@plumbline/refusal';

/** `origin` is a row's line counted through all the files of an import, so that one number says where it came from. */
export interface RowReader {
  /** Says whether the row held a value. */
  row(cells: readonly string[], origin: number): boolean;
  /** Takes a row that is plainly in order, straight from the text. Any other is left for `row`. */
  shortcut?(text: string, start: number, end: number, delimiter: number, origin: number): boolean;
}

export type Locate = (origin: number) => Place;

export function badCell(place: Place, column: string, text: string, expected: string): Refusal {
  const reason = text === '' ? `is empty, but must be ${expected}` : `${quoted(text)} is not ${expected}`;
  return new Refusal('invalid', reason, { ...place, column });
}

/** Names an earlier row from the point of view of a later one. */
export function otherRow(other: Place, here: Place): string {
  return other.file === here.file ? `line ${other.line ?? ''}` : `line ${other.line ?? ''} of ${other.file}`;
}
