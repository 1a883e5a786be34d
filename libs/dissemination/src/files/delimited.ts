import { spreadsheetText } from '@plumbline/books';

/** Tab-separated, with a header. The last line counts all the lines, itself too, so that a cut file shows. */
export function tabbed(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [header, ...rows].map((cells) =>
    cells.map((cell) => spreadsheetText(cell.replace(/\p{Cc}+/gu, ' ').replaceAll('"', "'"))).join('\t'),
  );
  return [...lines, `LINE COUNT:\t${lines.length + 1}`, ''].join('\n');
}
