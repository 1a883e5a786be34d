import type { Fields } from '@plumbline/engine';
import * as cell from './cells';

export interface CellFault {
  readonly column: string;
  readonly problem: string;
}

/** A kind of file whose rows are dated records. */
export interface RecordLayout {
  readonly required: Readonly<Record<string, cell.CellType>>;
  /** These columns may be absent, and their cells empty. */
  readonly optional: Readonly<Record<string, cell.CellType>>;
  /** The columns that identify a record. A row with the same key and other values is a correction. */
  readonly key: readonly [subject: string, ...rest: string[]];
  /** A column that ends the key where it has a value, and what to say of a repeated key that may need it. */
  readonly sequence?: { readonly column: string; advice(fields: Fields): string | undefined };
  /** What is wrong with a row whose cells are each in order. */
  faultIn?(fields: Fields): CellFault | undefined;
}
