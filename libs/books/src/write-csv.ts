import { parseDecimal } from './cells';

/** One line of CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text. */
export function csvLine(cells: readonly string[]): string {
  return `${cells.map(csvCell).join(',')}\n`;
}

function csvCell(cell: string): string {
  const text = /^[=+\-@\t\r]/.test(cell) && parseDecimal(cell) === undefined ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
