import { basename } from 'node:path';
import { EVENT_TYPES } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { meansNoValue } from '../layouts/cells';
import { bare } from '../tables/table';
import { type FoundColumn, type FoundTable, nameFor } from './find-table';
import { CLOSES, DIVIDENDS, EX_DATE, isHeaded, rankOf, SPLITS } from './headings';
import { forOneFile, option } from './mapping';
import { readNumber, splitRatio } from './numbers';
import { columnFor, columnsInUse, currencyIn, type Evidence, type Plan } from './plan';

const KIND = 'corporate-events';
/** `AAA_dividends`, or just `splits`. */
const FILE_OF_EVENTS = /^(?:([^_ ]+)[_ -])?(dividends?|splits?|actions)$/i;
const EVENT_IN_A_CELL = new RegExp(
  `^((stock|cash|special|regular|interim|final)[ _-])?(${EVENT_TYPES.filter((type) => type !== 'default').join('|')})s?$`,
  'i',
);

/** The columns of a vendor's table, as far as they have been told apart. */
export interface Roles {
  readonly table: FoundTable;
  /** Those that could be read as values. */
  readonly values: readonly FoundColumn[];
  readonly id?: FoundColumn;
}

export function stemOf(file: string): string {
  return basename(file).replace(/(\.\w{3,4})?(\.gz)?$/i, '');
}

const isOfSplits = ({ own }: FoundColumn): boolean => isHeaded(own, SPLITS);
const isOfEvents = (column: FoundColumn): boolean => isOfSplits(column) || isHeaded(column.own, DIVIDENDS);

/**
 * The plan for a download of dividends or splits. One whose columns are not all understood is refused, with the mapping
 * that would read it. Undefined for a table of prices, which may have a column of dividends too.
 */
export function eventsPlan(roles: Roles, evidence: Evidence): Plan | undefined {
  const { table, values, id } = roles;
  const { file, options } = evidence;
  if (!holdsEvents(roles, evidence)) return undefined;
  const [key, otherDates] = table.dated;
  const currency = currencyIn(table, options);
  const security = options.series ?? (options.isWholeBook ? FILE_OF_EVENTS.exec(stemOf(file))?.[1] : undefined);
  const isUnderstood = (column: FoundColumn): boolean =>
    [key, id, currency].includes(column) ||
    (isOfEvents(column) && !isHeaded(column.own, /gains/)) ||
    column.sample.every((text) => meansNoValue(text) || isZero(text));
  const [dividends, splits] = [
    values.filter((each) => isOfEvents(each) && !isOfSplits(each) && !isHeaded(each.own, /gains/)),
    values.filter(isOfSplits),
  ];
  const isClear =
    !otherDates &&
    evidence.mapped.size === 0 &&
    dividends.length < 2 &&
    splits.length < 2 &&
    (options.column !== undefined || columnsInUse(table, options).every(isUnderstood));
  if (!key || !isClear || dividends.length + splits.length === 0 || isHeaded(key.own, /pay|record|declar|announce/))
    throw howToMap(roles, evidence);
  const subject =
    security !== undefined && (options.series !== undefined || !id) ? security : id && columnFor(KIND, 'id', id);
  if (subject === undefined)
    throw new Refusal(
      'invalid',
      `this file holds dividends or splits, which are corporate events, and does not name their security. ${forOneFile(options, 'name it with --series; or, if its figures are a series after all, add --kind observations')}`,
      { file },
    );

  const date = columnFor(KIND, 'date', key);
  return {
    ...{ kind: KIND, table, currency, isSparse: true, fields: ['date', 'id', 'type', 'amount', 'ratio'] },
    identity: id && typeof subject === 'string' ? { id, namesSeries: false, others: [], segments: [] } : undefined,
    templates: [
      ...dividends.map((each) => [
        date,
        subject,
        'dividend',
        { ...columnFor(KIND, 'amount', each), rewrite: unlessZero },
        '',
      ]),
      ...splits.map((each) => [
        date,
        subject,
        'split',
        '',
        { ...columnFor(KIND, 'ratio', each), rewrite: ratioOfSplit },
      ]),
    ],
  };
}

function holdsEvents({ table, values }: Roles, { file, options }: Evidence): boolean {
  if (values.length > 0 && values.every(isOfEvents)) return true;
  if (values.some(({ own }) => rankOf(own, CLOSES) === 0)) return false;
  if (table.dated.some(({ own }) => isHeaded(own, EX_DATE)) || typeColumnIn(table)) return true;
  const isUnnamed = values.every(({ own }) => isHeaded(own, /^(amount|ratio)( ?\(.{1,5}\))?$/));
  const title = table.above.map(({ cells }) => cells.join(' ')).join(' ');
  return (
    (options.column === undefined && FILE_OF_EVENTS.test(stemOf(file))) ||
    (isUnnamed && /dividend|distribution|split/i.test(`${title} ${file}`))
  );
}

function typeColumnIn({ columns }: FoundTable): FoundColumn | undefined {
  return columns.find(({ sample }) => 2 * sample.filter((text) => EVENT_IN_A_CELL.test(text)).length > sample.length);
}

function howToMap({ table, values, id }: Roles, { file, options }: Evidence): Refusal {
  const from = (field: string, column: FoundColumn | undefined): string =>
    option('map', `${field}=${column ? nameFor(column, table.columns) : 'COLUMN'}`);
  const figures = values.find(isOfEvents) ?? values[0];
  const isSplit = figures && (isOfSplits(figures) || (!isOfEvents(figures) && /split/i.test(stemOf(file))));
  const types = typeColumnIn(table);
  const mapping = [
    from('date', table.dated.find(({ own }) => isHeaded(own, /^ex\b|^exd/)) ?? table.dated[0]),
    ...(options.series === undefined ? [id ? from('id', id) : '--map id:=VALUE'] : []),
    option('map', `type:=${isSplit ? 'split' : 'dividend'}`),
    from(isSplit ? 'ratio' : 'amount', figures),
  ];
  // Rows of several types cannot all be given one.
  const kept = types?.sample.find((text) => (isSplit ? /split/i : /^(?!special).*dividend/i).test(text));
  if (types) mapping.push(option('where', `${nameFor(types, table.columns)}=${kept ?? 'VALUE'}`));
  const advice = `read it as corporate events (date,id,type), with ${mapping.join(' ')}; or, if its figures are a series after all, add --kind observations`;
  return new Refusal(
    'invalid',
    `this file holds dividends, splits or other events, and no prices. ${forOneFile(options, advice)}`,
    {
      file,
      line: table.header.at(-1)?.line,
    },
  );
}

function isZero(cell: string): boolean {
  return Number((readNumber(cell, 'point') ?? readNumber(cell, 'comma'))?.number) === 0;
}

/** A download of both has a zero on the days of the other. */
function unlessZero(cell: string): string {
  return isZero(cell) ? '' : cell;
}

/** On such a day, a split's ratio is 0 or 1. */
function ratioOfSplit(cell: string): string {
  return /^1([.,]0*)?$/.test(bare(cell)) ? '' : splitRatio(unlessZero(cell));
}
