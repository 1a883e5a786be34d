import type { FileKind } from '../layouts/layouts';
import type { Percent } from './numbers';

/** A row from the start of a file, with its cells trimmed. */
export interface HeadRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** What a column holds, as far as that bears on how it may be written. A `term` is a date that may lie far ahead. */
export type Content =
  { readonly holds: 'date' | 'term' | 'time' | 'text' } | { readonly holds: 'number'; readonly percent: Percent };

export type Column = Content & { readonly at: number; readonly name: string };

/** Where a file's data lies, and how its rows become those of a book layout. */
export interface Plan {
  readonly kind: FileKind;
  /** The header of the rows that it gives. */
  readonly header: readonly string[];
  /** The file's own, which may come again further down. */
  readonly headings: readonly HeadRow[];
  /** Data starts after this line. */
  readonly after: number;
  readonly width: number;
  readonly columns: readonly Column[];
  /** The date or time that tells a row of data from a title or a footer. */
  readonly keyAt: number;
  /** For a vendor's file: the series of each column after the first. */
  readonly series?: readonly string[];
  /** A column that must say the same in every row, such as a vendor's symbol. */
  readonly constantAt?: number;
}

export function plainHeading(text: string): string {
  return text
    .toLowerCase()
    .replace(/[<>*]/g, '')
    .replace(/[\s_]+/g, ' ')
    .trim();
}
