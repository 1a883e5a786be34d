export interface RowHandler {
  row(cells: readonly string[], line: number): void;
  /** May take an unquoted row as it lies in the text, which spares cutting it into cells. Returns whether it did. */
  shortcut?(text: string, start: number, end: number, delimiter: number, line: number): boolean;
}

export interface TableFacts {
  /** Of the file's bytes, as they were given. */
  readonly sha256: string;
  /** Such as "UTF-8, semicolons". */
  readonly format: string;
}

/** A file's rows, which can be gone over more than once. */
export interface Table {
  /** Absent for a spreadsheet, and until text has been read. */
  delimiter?: string;
  /** The day number of a spreadsheet's serial date 0. */
  readonly serialZero: number;
  each(handler: RowHandler): Promise<TableFacts>;
}

/** 30 December 1899, as days since 1970. */
export const SERIAL_ZERO = -25_569;

/** Starts a cell that a spreadsheet holds as a number, to which no style of writing applies. No text file holds it. */
export const TYPED = '\0';

/** Starts a cell that a spreadsheet holds as a date or a time, which is no number. */
export const DATED = TYPED + TYPED;

/** A cell's text, without what marks its type. */
export function bare(cell: string): string {
  return cell.startsWith(TYPED) ? cell.replaceAll(TYPED, '') : cell;
}

/** A pattern for the currencies that may stand beside a number, in its text or in its format. */
export const CURRENCY_SIGN: string = String.raw`(?:US|[ACR]|HK|NZ)?\$|[€£¥₹]|GB[PpX]|ZA[RC]|USD|EUR|CHF|JPY|CAD|AUD|NZD|HKD|SGD|SEK|NOK|DKK|PLN|CNY|INR`;
