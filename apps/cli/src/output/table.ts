import { printable } from './messages';

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;

/** Lines of aligned columns. A column of numbers is aligned on its decimal point. */
export function alignedLines(header: readonly string[] | undefined, rows: readonly (readonly string[])[]): string[] {
  const count = header?.length ?? rows[0]?.length ?? 0;
  const columns = Array.from({ length: count }, (_, at) =>
    alignedColumn(
      header?.[at],
      rows.map((row) => printable(row[at] ?? '')),
    ),
  );
  return (columns[0] ?? []).map((_, line) =>
    columns
      .map((column) => column[line])
      .join('  ')
      .trimEnd(),
  );
}

function alignedColumn(heading: string | undefined, cells: readonly string[]): string[] {
  const isNumeric = cells.some((cell) => cell !== '') && cells.every((cell) => cell === '' || NUMBER.test(cell));
  const fraction = (cell: string): number => (cell.includes('.') ? cell.length - cell.indexOf('.') : 0);
  const longestFraction = isNumeric ? widest(cells.map(fraction)) : 0;
  const body = isNumeric ? cells.map((cell) => cell + ' '.repeat(longestFraction - fraction(cell))) : cells;
  const all = heading === undefined ? body : [heading, ...body];
  const width = widest(all.map(({ length }) => length));
  return all.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
}

function widest(widths: readonly number[]): number {
  return widths.reduce((most, width) => Math.max(most, width), 0);
}
