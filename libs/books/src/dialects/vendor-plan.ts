import { basename } from 'node:path';
import { listed, quoted, Refusal } from '@plumbline/refusal';
import { meansNoValue } from '../layouts/cells';
import { SERIES_COLUMNS } from '../layouts/layouts';
import { SERIAL_ZERO, TYPED } from '../tables/table';
import { isDate, looksLikeDate } from './dates';
import { isNumber } from './numbers';
import type { ReadingOptions } from './options';
import { type HeadRow, plainHeading, type Plan } from './plan';
import { isEpoch } from './times';

/** Headings of the closing value, best first. An adjusted close changes with every dividend, so it comes last. */
const CLOSES = [
  /^(close|close\/last|close price|closing price|closing value|px last|schluss|schlusskurs|cl[oô]ture|cierre|chiusura)( ?\(.{1,5}\))?$/,
  /^(price|last|last price|value|index value|index level|level|zuletzt|kurs|dernier|[uú]ltimo)( ?\(.{1,5}\))?$/,
  /^adj(\.|usted)? ?close$/,
];
const DATE_HEADING = /date|dat[aou]|day|time|fecha/i;
const MOST_HEADER_ROWS = 6;

interface VendorColumn {
  readonly at: number;
  /** From the top row of the header down. */
  readonly headings: readonly string[];
}

/** The plan for a table with a column of dates and columns of values, found by what its first rows hold. */
export function vendorPlan(head: readonly HeadRow[], file: string, options: ReadingOptions): Plan {
  const refuse = (reason: string, line?: number): Refusal => new Refusal('invalid', reason, { file, line });
  const isTicks = options.ticks === true || (options.zone !== undefined && !options.isWholeBook);
  const dated = datedColumns(head, isTicks);
  const [best] = dated;
  if (best === undefined) {
    const hint = head.some(({ cells }) => cells.some(isEpoch))
      ? 'For epoch times, add --ticks'
      : "docs/reference/files.md lists the book's layouts";
    throw refuse(`the header matches no file layout, and no column holds dates beside values. ${hint}`, head[0]?.line);
  }

  let start = head.findIndex(
    ({ cells }) => looksLikeDate(cells[best] ?? '') && cells.some((text, at) => at !== best && isNumber(text)),
  );
  while (start > 0 && looksLikeDate(head[start - 1]?.cells[best] ?? '') && (head[start - 1]?.cells.length ?? 0) > 1)
    start--;
  const rows = head.slice(start).filter(({ cells }) => looksLikeDate(cells[best] ?? ''));
  const extent = ({ cells }: HeadRow): number => cells.findLastIndex(Boolean) + 1;
  // A title with commas in it can have more cells than the table.
  const headings = head
    .slice(Math.max(start - MOST_HEADER_ROWS, 0), start)
    .filter((row) => extent(row) > 1)
    .filter((row, at, { length }) => at === length - 1 || rows.some(({ cells }) => cells.length >= extent(row)));
  const width = Math.max(...(headings.length > 0 ? headings : rows.slice(0, 1)).map(extent), best + 1);
  const all = Array.from({ length: width }, (_, at): VendorColumn => ({
    at,
    headings: headings.flatMap(({ cells }) => cells[at]?.replace(TYPED, '') || []),
  }));
  const mayHoldValues = ({ at, headings: own }: VendorColumn): boolean =>
    !dated.includes(at) &&
    (closeRank(own) >= 0 ||
      rows.some(({ cells }) => isNumber(cells[at] ?? '')) ||
      (own.length > 0 && rows.every(({ cells }) => meansNoValue(cells[at] ?? ''))));

  const chosen = chooseColumns(all.filter(mayHoldValues), options, refuse);
  // Several series side by side may each have dates of their own, to their left.
  const keyOf = ({ at }: VendorColumn): number =>
    dated.filter((each) => each < at && dated.some((other) => other < each - 1)).sort((a, b) => b - a)[0] ?? best;
  const keyAt = keyOf(chosen[0]);
  if (chosen.some((column) => keyOf(column) !== keyAt))
    throw refuse('its series have dates of their own; import them one by one, with --column');
  const above = head[start - 1];
  if (
    above &&
    headings.length > 1 &&
    above.cells[keyAt] &&
    !DATE_HEADING.test(above.cells[keyAt]) &&
    isNumber(above.cells[chosen[0].at] ?? '')
  )
    throw refuse(`${quoted(above.cells[keyAt])} is not a real date`, above.line);

  const kind = isTicks ? 'ticks' : 'observations';
  const nameOf = ({ at, headings: own }: VendorColumn): string =>
    own.findLast((text) => closeRank([text]) >= 0) ?? own.at(-1) ?? String(at + 1);
  return {
    ...{ kind, header: SERIES_COLUMNS[kind], headings, after: (head[start]?.line ?? 1) - 1, width, keyAt },
    columns: [
      { at: keyAt, name: all[keyAt]?.headings.at(-1) ?? String(keyAt + 1), holds: isTicks ? 'time' : 'date' },
      ...chosen.map(
        (column) => ({ at: column.at, name: nameOf(column), holds: 'number', percent: 'percent' }) as const,
      ),
    ],
    series: chosen.map((column) => seriesOf(column, file, options, refuse)),
    constantAt: all.find(
      ({ at, headings: own }) =>
        !dated.includes(at) && own.some((text) => /^(symbol|ticker|series|id|isin)$/.test(plainHeading(text))),
    )?.at,
  };
}

/** The columns that hold dates, the likeliest first. A bare number counts only under a heading that speaks of dates. */
function datedColumns(head: readonly HeadRow[], isTicks: boolean): number[] {
  const rows = head.filter(({ cells }) => cells.filter((text) => isNumber(text) || isDate(text)).length > 1);
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: width }, (_, at) => {
    const isHeaded = head.some(
      ({ cells }) =>
        (cells[at]?.length ?? 0) < 30 &&
        DATE_HEADING.test(cells[at] ?? '') &&
        !/yield|rate|return|%|\d/i.test(cells[at] ?? ''),
    );
    const texts = rows.flatMap(({ cells }) => cells[at] || []);
    const dates = texts.filter(
      (text) =>
        isDate(text, isHeaded ? SERIAL_ZERO : undefined) || (isTicks && isEpoch(text) && (isHeaded || at === 0)),
    );
    // A volume can look like yyyymmdd now and then.
    return {
      at,
      isHeaded,
      distinct: dates.length * 2 > texts.length || (isHeaded && dates.length > 0) ? new Set(dates).size : 0,
    };
  });
  return columns
    .filter(({ distinct }) => distinct > 0)
    .sort((a, b) => b.distinct - a.distinct || Number(b.isHeaded) - Number(a.isHeaded))
    .map(({ at }) => at);
}

function closeRank(headings: readonly string[]): number {
  return CLOSES.findIndex((pattern) => headings.some((text) => pattern.test(plainHeading(text))));
}

function chooseColumns(
  columns: readonly VendorColumn[],
  { column, allColumns, isWholeBook }: ReadingOptions,
  refuse: (reason: string) => Refusal,
): [VendorColumn, ...VendorColumn[]] {
  const labelOf = ({ at, headings }: VendorColumn): string => headings.join(' ') || String(at + 1);
  const ranks = columns.map(({ headings }) => closeRank(headings)).filter((rank) => rank >= 0);
  const isWhole = allColumns === true || (isWholeBook === true && ranks.length === 0);
  let found =
    isWhole || ranks.length === 0
      ? columns
      : columns.filter(({ headings }) => closeRank(headings) === Math.min(...ranks));
  if (column !== undefined) {
    found = columns.filter((each) =>
      [labelOf(each), ...each.headings].some((text) => plainHeading(text) === plainHeading(column)),
    );
    if (found.length === 0) found = columns.filter(({ at }) => String(at + 1) === column);
  }
  const [first, ...others] = found;
  if (first && (others.length === 0 || (isWhole && column === undefined))) return [first, ...others];
  const problem =
    column === undefined
      ? 'it is not clear which column to take'
      : `${quoted(column)} names ${first ? 'several columns' : 'no column of values'}`;
  throw refuse(
    `${problem}. Name one with --column: ${
      listed(
        columns.slice(0, 40).map((each) => quoted(labelOf(each))),
        'or',
      ) || 'it has none'
    }`,
  );
}

function seriesOf(
  { headings }: VendorColumn,
  file: string,
  options: ReadingOptions,
  refuse: (reason: string) => Refusal,
): string {
  if (options.series !== undefined && options.allColumns)
    throw refuse('--series names one column, so it cannot go with --all-columns');
  const heading = closeRank(headings) < 0 ? headings.at(-1) : undefined;
  const name =
    options.series ??
    heading ??
    (options.isWholeBook ? basename(file).replace(/(\.\w{3,4})?(\.gz)?$/i, '') : undefined);
  if (name === undefined) throw refuse('the file does not name its series; name it with --series');
  return name;
}
