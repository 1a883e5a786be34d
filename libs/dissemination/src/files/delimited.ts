import { spreadsheetText } from '@plumbline/books';

export interface FileContent {
  readonly text: string;
  /**
   * The part of the text that decides a day's version. A column or a file that is added to a released layout stays out
   * of it, or days that have been delivered could get another version.
   */
  readonly versioned: string;
}

type Cells = readonly string[];

/** `descriptive` names further columns at the end of each row, which decide no version. */
export function tabbed(header: Cells, rows: readonly Cells[], descriptive: Cells = []): FileContent {
  const lines = [[...header, ...descriptive], ...rows].map((cells) =>
    cells.map((cell) => spreadsheetText(cell.replace(/\p{Cc}+/gu, ' ').replaceAll('"', "'"))),
  );
  return { text: textOf(lines), versioned: textOf(lines.map((cells) => cells.slice(0, header.length))) };
}

/** A file of which nothing decides a version. */
export function descriptiveOnly({ text }: FileContent): FileContent {
  return { text, versioned: '' };
}

/** Tab-separated, with a header. The last line counts all the lines, itself too, so that a cut file shows. */
function textOf(lines: readonly Cells[]): string {
  return [...lines.map((cells) => cells.join('\t')), `LINE COUNT:\t${lines.length + 1}`, ''].join('\n');
}
