import { parseDecimal } from './layouts/cells';

export function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text. */
export function spreadsheetText(cell: string): string {
  return /^[=+\-@\t\r]/.test(cell) && parseDecimal(cell) === undefined ? `'${cell}` : cell;
}

function csvCell(cell: string): string {
  const text = spreadsheetText(cell);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
