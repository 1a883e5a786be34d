import { quoted, Refusal } from '@plumbline/refusal';
import * as cell from '../layouts/cells';
import type { TableKind } from '../layouts/header';
import { isSeriesKind, RECORD_LAYOUTS } from '../layouts/layouts';
import { bare } from '../tables/table';
import { choicesAmong, columnsNamed, type FoundColumn, type FoundTable, headingOf, type HeadRow } from './find-table';
import { CURRENCY, isHeaded, plainHeading, readHeading, SPLITS } from './headings';
import { conditionsOf, type Mapped } from './mapping';
import { splitRatio } from './numbers';
import type { ReadingOptions } from './options';

/** What a plan is made from. */
export interface Evidence {
  readonly file: string;
  readonly head: readonly HeadRow[];
  readonly options: ReadingOptions;
  readonly mapped: ReadonlyMap<string, Mapped>;
}

/**
 * What a field holds, as far as that bears on how it may be written. A `term` is a date that may lie far ahead. A `price`
 * is money or a rate, a `fraction` may be written as a percentage, and a `percentage` is in percent already.
 */
export type Content = 'date' | 'term' | 'time' | 'name' | 'text' | 'price' | 'fraction' | 'percentage' | 'number';

/** A column with its role. */
export interface Column {
  /** Negative for a figure in the title. */
  readonly at: number;
  readonly heading: string;
  readonly field: string;
  readonly holds: Content;
  /** As its heading states them. */
  readonly unit?: string;
  readonly power?: number;
  /** Undoes a vendor's own notation, before the cell is parsed. */
  readonly rewrite?: (cell: string) => string;
}

/** A field comes from a column, or is a constant. */
export type Template = readonly (Column | string)[];

/** The columns that tell a vendor's securities apart. */
export interface Identity {
  /** The best of them. */
  readonly id: FoundColumn;
  /** Whether it names the series. If not, all the rows must be of one security. */
  readonly namesSeries: boolean;
  /** The series' name if the file turns out to hold one security. */
  readonly nameIfAlone?: string;
  /** Those that must not change within a series. */
  readonly others: readonly FoundColumn[];
  readonly segments: readonly FoundColumn[];
  /** How else a file of several securities could be read. */
  readonly advice?: string;
}

/** The role of each column of a table. */
export interface Plan {
  readonly kind: TableKind;
  readonly table: FoundTable;
  /** The header of the rows that it gives. */
  readonly fields: readonly string[];
  /** Each row of the table gives one row for each template: a table of ten series has ten. */
  readonly templates: readonly Template[];
  /** Whether a template gives no row where it has no figure. */
  readonly isSparse?: boolean;
  /** Whether the table has a layout's own header. */
  readonly isOwnLayout?: boolean;
  readonly identity?: Identity;
  /** States the unit of each row's prices. */
  readonly currency?: FoundColumn;
}

const CONTENTS: Readonly<Record<string, Content>> = {
  ...{ id: 'name', series: 'name', other: 'name', calendar: 'name', until: 'term', maturity: 'term' },
  ...{ value: 'price', price: 'price', amount: 'price', coupon: 'percentage' },
  ...{ float: 'fraction', tax_rate: 'fraction', ratio: 'fraction', weight: 'fraction' },
};

export function cellTypeOf(kind: TableKind, field: string): cell.CellType | undefined {
  if (kind === 'weights' || isSeriesKind(kind)) return undefined;
  const { required, optional } = RECORD_LAYOUTS[kind];
  return required[field] ?? optional[field];
}

export function columnFor(
  kind: TableKind,
  field: string,
  found: FoundColumn,
  heading: string = headingOf(found),
): Column {
  const type = cellTypeOf(kind, field);
  const byType = type === cell.date ? 'term' : type?.isNumber ? 'number' : 'text';
  const holds = CONTENTS[field] ?? (!type && (field === 'date' || field === 'time') ? field : byType);
  const { unit, power } = readHeading(heading);
  const column = { at: found.at, heading, field, holds, unit, power: holds === 'number' ? power : undefined };
  return field === 'ratio' && isHeaded([heading], SPLITS) ? { ...column, rewrite: splitRatio } : column;
}

export function givesSeries({ kind }: Plan): boolean {
  return kind !== 'weights' && isSeriesKind(kind);
}

export function holdsDates({ holds }: Column): boolean {
  return holds === 'date' || holds === 'term' || holds === 'time';
}

export function holdsNumbers(column: Column): boolean {
  return !holdsDates(column) && column.holds !== 'name' && column.holds !== 'text';
}

export function cellIn(cells: readonly string[], { at, rewrite }: Column): string {
  return rewrite ? rewrite(cells[at] ?? '') : (cells[at] ?? '');
}

export function columnsIn({ templates }: Plan): Column[] {
  return [...new Set(templates.flat().filter((source) => typeof source !== 'string'))];
}

/** The date or time that tells a row of data from a title or a footer. */
export function keyOf(plan: Plan): Column | undefined {
  return columnsIn(plan).find(({ at, field }) => at >= 0 && ['date', 'time', 'expiry'].includes(field));
}

/** The field that says what a row is about. */
export function subjectOf(kind: TableKind): string {
  return kind === 'weights' ? 'id' : isSeriesKind(kind) ? 'series' : RECORD_LAYOUTS[kind].key[0];
}

export function isIgnored(headings: readonly string[], { ignore = [] }: ReadingOptions): boolean {
  return ignore.some((name) => headings.some((text) => plainHeading(text) === plainHeading(name)));
}

export function columnsInUse({ columns }: FoundTable, options: ReadingOptions): FoundColumn[] {
  return columns.filter(({ headings }) => !isIgnored(headings, options));
}

export function currencyIn(table: FoundTable, options: ReadingOptions): FoundColumn | undefined {
  return columnsInUse(table, options).find(({ own }) => isHeaded(own, CURRENCY));
}

/** The one column that an option names. */
export function columnNamed(
  name: string,
  { columns, header }: FoundTable,
  file: string,
  hint: string = '',
): FoundColumn {
  const [first, ...others] = columnsNamed(name, columns);
  if (first && others.length === 0) return first;
  const choices = first ? [first, ...others] : columns.filter(({ headings }) => headings.length > 0);
  const problem = `${quoted(name)} names ${first ? 'several columns' : 'no column'}`;
  const reason = `${problem}; choose from ${choicesAmong(choices, columns) || 'their numbers'}${first ? '' : hint}`;
  throw new Refusal('invalid', reason, { file, line: header.at(-1)?.line });
}

/** What `--map` makes of a field. A name that is no column's may be a label in the title, such as "Holdings as of". */
export function mappedSource(
  kind: TableKind,
  field: string,
  mapped: Mapped,
  table: FoundTable,
  file: string,
): Column | string {
  if ('constant' in mapped) {
    const type = cellTypeOf(kind, field) ?? (field === 'date' ? cell.date : undefined);
    if (mapped.constant === '' || !type || type.read(mapped.constant) !== undefined) return mapped.constant;
    throw new Refusal('invalid', `the constant for ${field}, ${quoted(mapped.constant)}, is not ${type.expected}`, {
      file,
    });
  }
  const [label, text] = titleLabelled(mapped.column, table.above.slice(0, -1)) ?? [];
  if (label !== undefined && columnsNamed(mapped.column, table.columns).length === 0) {
    const found = { at: -1, headings: [label], own: [], aliases: [], sample: [] };
    return { ...columnFor(kind, field, found), rewrite: () => text ?? '' };
  }
  return columnFor(
    kind,
    field,
    columnNamed(mapped.column, table, file, `. For a constant, write ${field}:= before it`),
  );
}

function titleLabelled(name: string, rows: readonly HeadRow[]): readonly string[] | undefined {
  const plain = (text: string): string => plainHeading(text.replace(/:$/, ''));
  return rows
    .map(({ cells }) => cells.filter(Boolean))
    .find(([label = '', text]) => text !== undefined && plain(label) === plain(name));
}

/** Whether `--where` keeps a row. */
export function filterOf(table: FoundTable, { file, options }: Evidence): (cells: readonly string[]) => boolean {
  const conditions = [...conditionsOf(options)].map(([name, values]) => ({
    at: columnNamed(name, table, file).at,
    values: values.map((value) => value.toLowerCase()),
  }));
  return (cells) => conditions.every(({ at, values }) => values.includes(bare(cells[at] ?? '').toLowerCase()));
}
