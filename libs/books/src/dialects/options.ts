export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

/** What a person can say about files that do not say it themselves. */
export interface ReadingOptions {
  /** The name for a vendor's series. */
  readonly series?: string;
  /** A vendor's column: its heading, or its number from 1. */
  readonly column?: string;
  /** Each of a vendor's value columns is a series, named by its heading. */
  readonly allColumns?: boolean;
  /** A vendor's rows are intraday values. */
  readonly ticks?: boolean;
  readonly dateOrder?: DateOrder;
  readonly decimal?: DecimalMark;
  /** The time zone of ticks that name none. */
  readonly zone?: string;
  readonly sheet?: string;
  /** Two-digit years are read from this one. By default, the year on the machine's clock. */
  readonly thisYear?: number;
  /** In a book nobody is there to ask, so a vendor's file is taken whole, and a close is named after its file. */
  readonly isWholeBook?: boolean;
}
