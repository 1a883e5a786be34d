import { listed, quoted } from '@plumbline/refusal';
import { meansNoValue } from '../layouts/cells';
import { bare, SERIAL_ZERO, type Table } from '../tables/table';
import { isDate, looksLikeDate } from './dates';
import { mayBe32nds } from './fractions';
import { ABOUT_DATES, isHeaded, plainHeading, ROW_DATE, SPLITS } from './headings';
import { isNumber } from './numbers';
import { isEpoch } from './times';

/** A row from the start of a file, with its cells trimmed. */
export interface HeadRow {
  readonly cells: readonly string[];
  readonly line: number;
  /** An empty row, or one of a single cell, stands between it and the row of several cells before. */
  readonly isApart?: boolean;
}

export interface FoundColumn {
  readonly at: number;
  /** Whatever stands above it, from the top down. */
  readonly headings: readonly string[];
  /** Those of them that are no part of a title. Only they say what the column holds. */
  readonly own: readonly string[];
  /** Other names for it: a heading that spans it from the left, or its entry in a list of series. */
  readonly aliases: readonly string[];
  /** From its first rows. */
  readonly sample: readonly string[];
}

/** Where a file's data lies. */
export interface FoundTable {
  /** Every row above the data. */
  readonly above: readonly HeadRow[];
  /** The last of those, which stand together. */
  readonly header: readonly HeadRow[];
  /** Data starts after this line. */
  readonly after: number;
  readonly columns: readonly FoundColumn[];
  /** The columns of dates or times, the likeliest first. */
  readonly dated: readonly FoundColumn[];
}

/** Rows that start a cell with a digit, and so may be data. Titles and headers have limits of their own. */
const SAMPLE_ROWS = 300;
const HEAD_ROWS = 10_000;
const HEAD_CHARACTERS = 1_000_000;

/** `="007"` is how some exports keep a cell text in a spreadsheet. */
export function tidy(cell: string): string {
  const text = cell.trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
}

class HeadIsFull extends Error {}

export async function headOf(table: Table): Promise<HeadRow[]> {
  const head: HeadRow[] = [];
  let [characters, sampled, isApart] = [0, 0, false];
  try {
    await table.each({
      row(raw, line) {
        const cells = raw.map(tidy);
        characters += cells.join().length;
        if (cells.some(Boolean) && !/^sep=/i.test(cells[0] ?? '')) head.push({ cells, line, isApart });
        isApart = extent({ cells, line }) < 2;
        if (cells.some((text) => /^\W*\d/.test(text))) sampled++;
        if (sampled === SAMPLE_ROWS || head.length === HEAD_ROWS || (characters > HEAD_CHARACTERS && head.length > 10))
          throw new HeadIsFull();
      },
    });
  } catch (error) {
    if (!(error instanceof HeadIsFull)) throw error;
  }
  return head;
}

export function extent({ cells }: HeadRow): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** A number, in any way of writing one. */
export function isFigure(cell: string): boolean {
  return isNumber(cell) || mayBe32nds(cell);
}

/** The table whose header is known to be this one row. */
export function tableUnder(row: HeadRow, head: readonly HeadRow[]): FoundTable {
  const rows = head.filter(({ line }) => line > row.line);
  const columns = row.cells.slice(0, extent(row)).map((text, at): FoundColumn => {
    const headings = text === '' ? [] : [bare(text)];
    return { at, headings, own: headings, aliases: [], sample: rows.map(({ cells }) => cells[at] ?? '') };
  });
  return { above: head.filter(({ line }) => line <= row.line), header: [row], after: row.line, columns, dated: [] };
}

/** The table that has dates beside figures, whatever its header says, and if it has none. */
export function tableOfDates(head: readonly HeadRow[], takesEpochs: boolean): FoundTable | undefined {
  // A split may be written as 2:1, which anywhere else is a time.
  const hasSplits = head.slice(0, 10).some(({ cells }) => isHeaded(cells, SPLITS));
  const isValue = (text: string): boolean => isFigure(text) || (hasSplits && /^\d+ ?([:/]|-?for)/.test(text));
  const dated = datedColumns(head, isValue, takesEpochs);
  const [best] = dated;
  if (best === undefined) return undefined;

  const hasDate = (row: HeadRow | undefined): boolean => looksLikeDate(row?.cells[best] ?? '');
  let start = head.findIndex((row) => hasDate(row) && row.cells.some((text, at) => at !== best && isValue(text)));
  if (start < 0) return undefined;
  while (hasDate(head[start - 1]) && (head[start - 1]?.cells.length ?? 0) > 1) start--;
  const rows = head.slice(start).filter(hasDate);
  start -= damagedRows(head.slice(0, start), best);

  const above = head.slice(0, start);
  const last = above.findLast((row) => extent(row) > 1);
  const entries = above.filter((row) => row !== last && isListEntry(row, last, best));
  // A title with commas in it can have more cells than the table.
  const headings = above.filter(
    (row) =>
      row === last ||
      (extent(row) > 1 && !entries.includes(row) && rows.some(({ cells }) => cells.length >= extent(row))),
  );
  const header = headings.slice(
    Math.max(
      headings.findLastIndex(({ isApart }) => isApart),
      0,
    ),
  );
  const isFilled = (at: number): boolean => rows.some(({ cells }) => isValue(cells[at] ?? ''));
  const width = Math.max(...(headings.length > 0 ? headings : rows.slice(0, 1)).map(extent), best + 1);
  const filled = Array.from({ length: width }, (_, at) => at).filter((at) => !dated.includes(at) && isFilled(at));
  // A title is a label with its text, or stands apart, or has nothing to say of some column of figures.
  const own = headings.filter(
    (row) =>
      row === last ||
      filled.length < 2 ||
      (header.includes(row) &&
        (isHeaded([row.cells[best] ?? ''], ROW_DATE) ||
          (!row.cells.some((text) => text.endsWith(':')) && filled.every((at) => row.cells[at])))),
  );
  const columns = Array.from({ length: width }, (_, at): FoundColumn => {
    const textsIn = (some: readonly HeadRow[]): string[] => some.flatMap(({ cells }) => bare(cells[at] ?? '') || []);
    const spanning = header.flatMap((row) =>
      row === last || row.cells[at] ? [] : (row.cells.slice(0, at).findLast(Boolean) ?? []),
    );
    const listedAs = entries.find(({ cells }) => cells[0] === last?.cells[at])?.cells.filter(Boolean) ?? [];
    return {
      ...{ at, headings: textsIn(headings), own: textsIn(own), aliases: [...spanning, ...listedAs].map(bare) },
      sample: rows.map(({ cells }) => cells[at] ?? ''),
    };
  });
  return {
    above,
    header,
    after: (head[start]?.line ?? 1) - 1,
    columns,
    dated: dated.flatMap((at) => columns[at] ?? []),
  };
}

/** How many of the last rows above the first date are data whose dates are damaged, and no part of the header. */
function damagedRows(above: readonly HeadRow[], dateAt: number): number {
  const isHeading = ({ cells }: HeadRow): boolean =>
    ABOUT_DATES.test(cells[dateAt] ?? '') || !cells.some((text, at) => at !== dateAt && isFigure(text));
  const heading = above.findLastIndex(isHeading);
  const [header, rest] = [above[heading], above.slice(heading + 1)];
  const hasLabel = ({ cells }: HeadRow): boolean => Boolean(cells[dateAt]);
  // With no header above them, figures may be headings themselves, such as a curve's maturities.
  if (!header || extent(header) < 2)
    return rest.every((row) => hasLabel(row) && meansNoValue(row.cells[dateAt] ?? '')) ? rest.length : 0;
  return rest.some(({ isApart }) => isApart) || !(rest.every(hasLabel) || isHeaded(header.cells, ROW_DATE))
    ? 0
    : rest.length;
}

/** A row that describes one of the table's series, and starts with its heading. */
function isListEntry({ cells: [first] }: HeadRow, last: HeadRow | undefined, dateAt: number): boolean {
  return (
    Boolean(first) &&
    (last?.cells.some((text, at) => at > 0 && at !== dateAt && text === first) ?? false) &&
    dateAt === 0
  );
}

/** A bare number counts as a date only under a heading that speaks of dates. */
function datedColumns(head: readonly HeadRow[], isValue: (text: string) => boolean, takesEpochs: boolean): number[] {
  const rows = head.filter(({ cells }) => cells.filter((text) => isValue(text) || isDate(text)).length > 1);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: width }, (_, at) => {
    const isNamed = head.some(
      ({ cells }) =>
        (cells[at]?.length ?? 0) < 30 &&
        ABOUT_DATES.test(cells[at] ?? '') &&
        !/yield|rate|return|%|\d/i.test(cells[at] ?? ''),
    );
    const texts = rows.flatMap(({ cells }) => cells[at] || []);
    const dates = texts.filter(
      (text) =>
        isDate(text, isNamed ? SERIAL_ZERO : undefined) || (takesEpochs && isEpoch(text) && (isNamed || at === 0)),
    );
    // A volume can look like yyyymmdd now and then.
    const isDated = dates.length * 2 > texts.length || (isNamed && dates.length > 0);
    return { at, isNamed, distinct: isDated ? new Set(dates).size : 0 };
  });
  return columns
    .filter(({ distinct }) => distinct > 0)
    .sort((a, b) => b.distinct - a.distinct || Number(b.isNamed) - Number(a.isNamed))
    .map(({ at }) => at);
}

/** The columns that a person's words name: by a heading in any row, by the last headings joined, or by number. */
export function columnsNamed(name: string, columns: readonly FoundColumn[]): FoundColumn[] {
  const wanted = plainHeading(name);
  const byHeading = columns.filter(({ headings, aliases }) =>
    [...headings, ...aliases].some((text) => plainHeading(text) === wanted),
  );
  // A column's own last heading outweighs the same word above another column.
  const byLast = byHeading.filter(({ headings }) => plainHeading(headings.at(-1) ?? '') === wanted);
  const byJoined = (): FoundColumn[] =>
    columns.filter(
      ({ headings }) =>
        ` ${plainHeading(headings.join(' '))}`.endsWith(` ${wanted}`) &&
        headings.some((_, from) => plainHeading(headings.slice(from).join(' ')) === wanted),
    );
  return (
    [byLast, byHeading, byJoined()].find(({ length }) => length > 0) ??
    columns.filter(({ at }) => String(at + 1) === name)
  );
}

/** The lowest heading. But a header that ends with the date of the last update has the series' code at its top. */
export function headingOf({ at, headings }: FoundColumn): string {
  const last = headings.at(-1) ?? String(at + 1);
  return headings.length > 1 && isDate(last) ? (headings[0] ?? last) : last;
}

const LONGEST_NAME = 60;

/** What to call a column in an option, so that it names that one alone. */
export function nameFor(column: FoundColumn, columns: readonly FoundColumn[]): string {
  const isIts = (name: string): boolean =>
    name.length <= LONGEST_NAME &&
    !/["$`\\!=\p{Cc}]/u.test(name) &&
    !looksLikeDate(name) &&
    columnsNamed(name, columns).every((each) => each === column);
  return (
    [column.own.join(' '), ...column.headings].findLast((name) => name !== '' && isIts(name)) ?? String(column.at + 1)
  );
}

const MOST_CHOICES = 40;

export function choicesAmong(choices: readonly FoundColumn[], columns: readonly FoundColumn[]): string {
  const names = choices.slice(0, MOST_CHOICES).map((column) => {
    const [name, heading] = [nameFor(column, columns), headingOf(column)];
    return name === String(column.at + 1) && name !== heading
      ? `${quoted(name)} (${quoted(heading).slice(1, -1)})`
      : quoted(name);
  });
  return listed(names, 'or');
}
