import { listed, quoted, Refusal } from '@plumbline/refusal';
import {
  describeFit,
  fieldNamed,
  fieldsOf,
  FILE_KINDS,
  type Fit,
  nearestLayout,
  type TableKind,
} from '../layouts/header';
import { type FileKind, isSeriesKind } from '../layouts/layouts';
import { bare } from '../tables/table';
import { looksLikeDate } from './dates';
import {
  choicesAmong,
  extent,
  type FoundColumn,
  type FoundTable,
  headingOf,
  type HeadRow,
  isFigure,
  tableUnder,
} from './find-table';
import { CLOSES, CURRENCY, isHeaded, plainHeading, rankOf, readHeading } from './headings';
import { conditionsOf, forOneFile, type Mapped, option } from './mapping';
import {
  columnFor,
  columnsInUse,
  currencyIn,
  type Evidence,
  isIgnored,
  mappedSource,
  type Plan,
  subjectOf,
  type Template,
} from './plan';

// Plans for tables whose columns get their roles by name: from their own headings, or from `--map`.

const SUBJECTS = new Set(FILE_KINDS.map(subjectOf));
/** In these, a column of currencies is no field, and states the unit of the prices. */
const PRICED: readonly TableKind[] = ['observations', 'ticks', 'corporate-events', 'schedules'];
/** A header with this many of a layout's columns is no vendor's. */
const MANY_FIELDS = 5;

export interface OwnHeader extends Fit {
  readonly row: HeadRow;
  readonly isExact: boolean;
}

/** The row that is a layout's header, which may stand under a title. Failing that, one that seems meant as such. */
export function ownHeader(evidence: Evidence): OwnHeader | undefined {
  let near: OwnHeader | undefined;
  for (const row of evidence.head) {
    const isWide = row.cells.filter(Boolean).length > 2;
    if (!row.cells.some((text) => SUBJECTS.has(fieldNamed(text)))) {
      // A row of data above the header is no title, and must not be dropped as one.
      if (isWide && row.cells.some(looksLikeDate)) break;
      continue;
    }
    const fields = fieldsIn(row, evidence);
    const fit = nearestLayout(fields);
    const unknown = row.cells
      .filter((text, at) => fit.unknown.includes(fields[at] ?? ''))
      .filter((text) => !(PRICED.includes(fit.kind) && isHeaded([text], CURRENCY)));
    const header = { ...fit, unknown: unknown.map(bare), row, isExact: fit.missing.length + unknown.length === 0 };
    if (header.isExact) return header;
    if (isWide && seemsMeant(header)) near = header;
  }
  return near;
}

function fieldsIn({ cells }: HeadRow, { options }: Evidence): string[] {
  return cells.map((text) => (isIgnored([text], options) ? '' : readHeading(text).field || text));
}

/** A vendor's table of prices shares a column or two with a layout, and has a close. */
function seemsMeant({ kind, missing, row }: OwnHeader): boolean {
  const { length } = fieldsOf(kind).required;
  const close = rankOf(row.cells, CLOSES);
  if (length - missing.length >= MANY_FIELDS) return true;
  return missing.length === 0 ? close !== 0 || isSeriesKind(kind) : close < 0 && 2 * missing.length <= length;
}

export function headerRefusal(header: OwnHeader, evidence: Evidence): Refusal {
  const reason = `${describeFit(header)}. ${headerAdvice(header, evidence)}`;
  return new Refusal('invalid', reason, { file: evidence.file, line: header.row.line });
}

function headerAdvice({ missing, unknown, row }: OwnHeader, { head, options }: Evidence): string {
  const [field, heading] = [missing[0], unknown[0]];
  if (field === undefined)
    return `A column that is not misspelt can be passed over, with ${unknown.map((each) => option('ignore', each)).join(' ')}`;
  const { columns } = tableUnder(row, head);
  const others = columns.filter((each) => unknown.includes(headingOf(each)));
  if (field === 'type' && heading !== undefined && others.every(({ sample }) => sample.some(isFigure)))
    return forOneFile(options, `if it holds prices, name them with --column: ${choicesAmong(others, columns)}`);
  if (missing.length > 1 || heading === undefined || unknown.length > 1) return forOneFile(options, howToMap(missing));
  return forOneFile(options, `if that column is the ${field}, say so with ${option('map', `${field}=${heading}`)}`);
}

function howToMap(missing: readonly string[]): string {
  const [field = ''] = missing;
  return `for ${missing.length > 1 ? 'each, such as ' : ''}${field}, name a column with --map ${field}=COLUMN, or give a constant with --map ${field}:=VALUE`;
}

/** `--series` names the security of any kind of file. */
function mappedFor(kind: TableKind, { mapped, options: { series } }: Evidence): ReadonlyMap<string, Mapped> {
  return series === undefined ? mapped : new Map([...mapped, [subjectOf(kind), { constant: series }]]);
}

/** The row that gives the most of a kind's fields their columns, and the required fields that are then left. */
function bestHeader(kind: TableKind, evidence: Evidence): { row: HeadRow; missing: string[]; found: number } {
  const [mapped, { required, all }] = [mappedFor(kind, evidence), fieldsOf(kind)];
  const columns = [...mapped.values()].flatMap((each) => ('column' in each ? each.column : []));
  const named = [...columns, ...conditionsOf(evidence.options).keys()]
    .filter((name) => !/^\d+$/.test(name))
    .map(plainHeading);
  const widest = evidence.head.reduce((most, row) => Math.max(most, extent(row)), 0);
  const candidates = evidence.head.map((row) => {
    const [fields, headings] = [fieldsIn(row, evidence), row.cells.map((text) => plainHeading(bare(text)))];
    const own = all.filter((field) => !mapped.has(field) && fields.includes(field));
    // A title that gives the file's date has a label that may be named too.
    const isTitle = extent(row) === 2 && row.cells.some(looksLikeDate);
    const found = isTitle ? 0 : own.length + named.filter((name) => headings.includes(name)).length;
    // Of rows that name as much, a title is the narrower.
    const score = found + extent(row) / (widest + 1);
    return { row, found, score, missing: required.filter((field) => !mapped.has(field) && !own.includes(field)) };
  });
  return candidates.reduce((best, each) => (each.score > best.score ? each : best));
}

const OF_VALUES = ['id', ...fieldsOf('observations').all, 'time'];

/** The kind of record that `--map` makes of the rows. Undefined if they are to be a series' values. */
export function mappedKind(evidence: Evidence): FileKind | undefined {
  const { file, mapped } = evidence;
  const fields = [...mapped.keys()];
  const fits = FILE_KINDS.filter((kind) => !isSeriesKind(kind))
    .filter((kind) => fields.every((field) => fieldsOf(kind).all.includes(field)))
    .map((kind) => ({ kind, ...bestHeader(kind, evidence) }))
    .sort(
      (a, b) =>
        Math.sign(a.missing.length) - Math.sign(b.missing.length) ||
        b.found - a.found ||
        a.missing.length - b.missing.length,
    );
  const [best, second] = fits;
  if (fields.every((field) => OF_VALUES.includes(field)) && best?.missing.length !== 0) return undefined;
  if (!best) throw new Refusal('invalid', `no kind of file has all of the fields ${listed(fields)}`, { file });
  if (second?.missing.length !== 0 || second.found < best.found) return best.kind;
  const ways = [best, second].map(({ kind }) => option('kind', kind));
  throw new Refusal('invalid', `the rows could be of two kinds. Say which, with ${listed(ways, 'or')}`, { file });
}

/** Each field has the column that `--map` gives it, or else the column that bears its name. */
export function layoutPlan(kind: TableKind, evidence: Evidence, table: FoundTable, isOwnLayout: boolean = false): Plan {
  const { file, options } = evidence;
  const [mapped, { required, all }] = [mappedFor(kind, evidence), fieldsOf(kind)];
  const refuse = (reason: string): Refusal => new Refusal('invalid', reason, { file, line: table.header.at(-1)?.line });
  const foreign = [...mapped.keys()].find((field) => !all.includes(field));
  if (foreign) throw refuse(`${kind} have no field ${foreign}; theirs are ${listed(all)}`);

  const given = new Map([...mapped].map(([field, each]) => [field, mappedSource(kind, field, each, table, file)]));
  const isFree = ({ at }: FoundColumn): boolean =>
    [...given.values()].every((each) => typeof each === 'string' || each.at !== at);
  const sources = all.flatMap((field): [string, Template[number]][] => {
    const source = given.get(field);
    if (source !== undefined) return [[field, source]];
    const [own, twin] = columnsInUse(table, options).filter(
      (column) => readHeading(headingOf(column)).field === field && (isFree(column) || required.includes(field)),
    );
    if (twin) throw refuse(`the header names the column ${quoted(field)} twice`);
    if (!own) return [];
    const column = columnFor(kind, field, own);
    return [[field, isOwnLayout ? { ...column, heading: field } : column]];
  });
  const fields = sources.map(([field]) => field);
  const missing = required.filter((field) => !fields.includes(field));
  if (missing.length > 0)
    throw refuse(`as ${kind}, the rows lack ${listed(missing)}. ${forOneFile(options, howToMap(missing))}`);
  const currency = PRICED.includes(kind) ? currencyIn(table, options) : undefined;
  return { kind, table, fields, templates: [sources.map(([, source]) => source)], isOwnLayout, currency };
}

/** The table under the row that has the most of the columns that are named. Columns named by number need no header. */
export function mappedTable(kind: TableKind, evidence: Evidence): FoundTable {
  const { row, found } = bestHeader(kind, evidence);
  if (found > 0) return tableUnder(row, evidence.head);
  const first = evidence.head.find(({ cells }) => cells.length === row.cells.length) ?? row;
  const isData = first.cells.some((text) => isFigure(text) || looksLikeDate(text));
  const numbers = { cells: first.cells.map((_, at) => String(at + 1)), line: first.line - 1 };
  return tableUnder(isData ? numbers : first, evidence.head);
}
