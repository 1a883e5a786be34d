import type { FileKind } from '../layouts/layouts';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** What follows the apostrophe or hyphen in a price such as 108'165. With `none`, an apostrophe sets off thousands. */
export const FRACTIONS = ['32nds', '256ths', 'none'] as const;
export type Fractions = (typeof FRACTIONS)[number];

/** What a person can say about files that do not say it themselves. A column is named by a heading, or by its number from 1. */
export interface Mapping {
  /** What the rows are to become, where their columns leave that open. */
  readonly kind?: FileKind;
  /** Each is `FIELD=COLUMN`, or `FIELD:=VALUE` for a constant. */
  readonly map?: readonly string[];
  /** Each is `COLUMN=VALUE`. A row is read if it has one of the values in each column that is named. */
  readonly where?: readonly string[];
  /** The headings of columns to pass over. */
  readonly ignore?: readonly string[];
  /** The name for a vendor's series. */
  readonly series?: string;
  /** A vendor's column of values. */
  readonly column?: string;
  /** Each of a vendor's value columns is a series, named by its heading. */
  readonly allColumns?: boolean;
  /** A vendor's rows are intraday values. */
  readonly ticks?: boolean;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  readonly fractions?: Fractions;
  /** The market's time zone: that of ticks that name none, and the one in which a time stamp falls on its day. */
  readonly zone?: string;
  readonly sheet?: string;
  /** Names that differ only by letter case or spacing are different series. */
  readonly distinctNames?: boolean;
}

export interface ReadingOptions extends Mapping {
  /** Two-digit years are read from this one. By default, the year on the machine's clock. */
  readonly thisYear?: number;
  /** In a book nobody is there to ask, so a vendor's file is taken whole, and a close is named after its file. */
  readonly isWholeBook?: boolean;
  /** It is taken whole, as in a book, by a command that has the options for one file. */
  readonly isOneFile?: boolean;
}
