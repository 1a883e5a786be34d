import { listed, quoted, Refusal } from '@plumbline/refusal';
import { meansNoValue, oneOf } from '../layouts/cells';
import { CANCELLED, QUALITIES, SERIES_COLUMNS } from '../layouts/layouts';
import { looksLikeDate } from './dates';
import { eventsPlan, stemOf } from './events-plan';
import {
  choicesAmong,
  columnsNamed,
  type FoundColumn,
  type FoundTable,
  headingOf,
  isFigure,
  nameFor,
} from './find-table';
import { CLOSES, isHeaded, OTHER_DATE, rankOf, ROW_DATE, SPLITS } from './headings';
import { idsAmong, identityOf, isCode, isSymbol } from './identity';
import { areTicks } from './intraday';
import { forOneFile, option } from './mapping';
import {
  type Column,
  columnFor,
  columnsInUse,
  currencyIn,
  type Evidence,
  type Identity,
  mappedSource,
  type Plan,
} from './plan';
import { epochAsStamp } from './times';

type Source = Column | string;

const KIND = 'observations';
const closeRank = ({ own }: FoundColumn): number => rankOf(own, CLOSES);

/** The plan for a vendor's table, which has a column for each series, or a row for each symbol and day. */
export function valuesPlan(table: FoundTable, evidence: Evidence): Plan {
  const { file, options, mapped } = evidence;
  const given = (...fields: [string, ...string[]]): Source | undefined => {
    const source = fields.map((field) => mapped.get(field)).find(Boolean);
    return source && mappedSource(KIND, fields[0], source, table, file);
  };
  const [givenDate, givenSeries] = [given('date', 'time'), given('series', 'id') ?? options.series];
  const inUse = columnsInUse(table, options);
  const extras = new Map(
    ['quality', CANCELLED].flatMap((field) => {
      const source = given(field) ?? ownColumn(field, inUse);
      return source === undefined ? [] : [[field, source] as const];
    }),
  );
  const taken = [givenDate, givenSeries, ...extras.values()].map((each) => (typeof each === 'object' ? each.at : -1));
  const free = inUse.filter((each) => !taken.includes(each.at) && !table.dated.includes(each));
  const ids = idsAmong(free, options.ticks ? undefined : table.dated[0]);
  const values = free.filter((each) => !ids.includes(each) && mayHoldValues(each));
  const named = namedColumn(values, table, evidence);

  const isSaidToBeSeries =
    options.kind !== undefined ||
    options.ticks === true ||
    ['series', 'time', 'value'].some((field) => mapped.has(field));
  const events = isSaidToBeSeries
    ? undefined
    : eventsPlan({ table, values: named ? [named] : values, id: ids[0] }, evidence);
  if (events) return events;

  const chosen = named ? [named] : chosenColumns(values, table, evidence);
  const { names, identity } = seriesOf(chosen, ids, givenSeries, table, evidence);
  const date = givenDate ?? columnFor(KIND, 'date', dateColumn(chosen, identity, table, evidence));
  const dates = typeof date === 'string' ? undefined : table.columns[date.at];
  const kind = areTicks(dates, chosen[0], identity, evidence) ? 'ticks' : KIND;
  const key: Source =
    typeof date === 'string'
      ? date
      : kind === 'ticks'
        ? { ...date, field: 'time', holds: 'time' }
        : { rewrite: epochAsStamp, ...date };
  if (kind === 'ticks') extras.delete('quality');

  const columns = chosen.map((each) =>
    columnFor(
      kind,
      'value',
      each,
      each.own.findLast((text) => rankOf([text], CLOSES) >= 0),
    ),
  );
  // CRSP's PRC is negative on a day with no trade, and is then the midpoint of bid and ask.
  const [first] = columns;
  if (first && columns.length === 1 && kind === KIND && isHeaded([first.heading], /^prc$/)) {
    columns[0] = { ...first, rewrite: (cell) => cell.replace(/-(?=[\d.])/, '') };
    extras.set('quality', {
      ...first,
      field: 'quality',
      holds: 'text',
      rewrite: (cell) => (/-[\d.]/.test(cell) ? 'quote' : ''),
    });
  }
  return {
    ...{ kind, table, identity, currency: currencyIn(table, options) },
    fields: [...SERIES_COLUMNS[kind], ...extras.keys()],
    templates: columns.map((value, at) => [key, names[at] ?? '', value, ...extras.values()]),
  };
}

/** A vendor's own notion of quality is not this one. */
function ownColumn(field: string, columns: readonly FoundColumn[]): Column | undefined {
  const isQuality = (text: string): boolean => text === '' || oneOf(QUALITIES).read(text) !== undefined;
  const found = columns.find(
    ({ own, sample }) => isHeaded(own, new RegExp(`^${field}$`)) && (field === CANCELLED || sample.every(isQuality)),
  );
  return found && columnFor(KIND, field, found);
}

function mayHoldValues(column: FoundColumn): boolean {
  const { own, headings, sample } = column;
  const isFlags = isHeaded(headings, /\b(flags?|status|comments?|notes?)$/);
  return (
    closeRank(column) >= 0 ||
    isHeaded(own, SPLITS) ||
    sample.some(isFigure) ||
    (headings.length > 0 && !isFlags && sample.every(meansNoValue))
  );
}

function whichColumn(
  problem: string,
  choices: readonly FoundColumn[],
  table: FoundTable,
  { file, options }: Evidence,
): Refusal {
  if (choices.length === 0) return new Refusal('invalid', 'no column holds values', { file });
  return new Refusal(
    'invalid',
    `${problem}. ${forOneFile(options, `name one with --column: ${choicesAmong(choices, table.columns)}`)}`,
    { file },
  );
}

/** Of several columns under one name, such as a symbol's high, low and close, the usual close. */
function namedColumn(values: readonly FoundColumn[], table: FoundTable, evidence: Evidence): FoundColumn | undefined {
  const mapped = evidence.mapped.get('value');
  if (mapped && 'constant' in mapped)
    throw new Refusal('invalid', "a series' values cannot be a constant", { file: evidence.file });
  const name = mapped?.column ?? evidence.options.column;
  if (name === undefined) return undefined;
  const amongValues = columnsNamed(name, values);
  const found =
    amongValues.length > 0
      ? amongValues
      : columnsNamed(name, table.columns).filter((each) => !table.dated.includes(each) && each.sample.some(isFigure));
  const [first, other] = bestCloses(found);
  if (first && !other) return first;
  const problem = `${quoted(name)} names ${first ? 'several columns' : 'no column of values'}`;
  throw whichColumn(problem, first ? found : values, table, evidence);
}

/** Those with the best heading of a close. If none has one, all. */
function bestCloses(columns: readonly FoundColumn[]): readonly FoundColumn[] {
  const best = Math.min(...columns.map(closeRank).filter((rank) => rank >= 0));
  return best === Infinity ? columns : columns.filter((each) => closeRank(each) === best);
}

function chosenColumns(values: readonly FoundColumn[], table: FoundTable, evidence: Evidence): readonly FoundColumn[] {
  const { allColumns = false, isWholeBook = false } = evidence.options;
  const closes = bestCloses(values);
  // Several securities side by side have a close each, under one heading.
  const areOfSeveral =
    closes.length > 1 && closes.every((each) => closeRank(each) >= 0) && distinctNames(closes) !== undefined;
  const hasClose = closes.some((each) => closeRank(each) >= 0);
  if (areOfSeveral && (allColumns || isWholeBook)) return closes;
  if (values.length > 0 && (allColumns || (isWholeBook && !hasClose))) return values;
  if (closes.length === 1) return closes;
  throw whichColumn('it is not clear which column to take', values, table, evidence);
}

/** A name for each column, all from one row of the header. The lowest row that tells them apart is the most exact. */
function distinctNames(columns: readonly FoundColumn[]): string[] | undefined {
  const rowsOf = ({ headings, aliases }: FoundColumn): string[] =>
    [...aliases, ...headings].filter((text) => !looksLikeDate(text) && rankOf([text], CLOSES) < 0).reverse();
  const lists = columns.map(rowsOf);
  return lists[0]
    ?.map((_, row) => lists.map((names) => names[row] ?? ''))
    .find((names) => !names.includes('') && new Set(names).size === names.length);
}

function ownName(column: FoundColumn): string | undefined {
  return column.headings.length > 0 ? headingOf(column) : undefined;
}

function seriesOf(
  chosen: readonly FoundColumn[],
  ids: readonly FoundColumn[],
  given: Source | undefined,
  table: FoundTable,
  evidence: Evidence,
): { names: readonly Source[]; identity?: Identity } {
  const { file, options, mapped } = evidence;
  const [[first], [id]] = [chosen, ids];
  const refuse = (problem: string, advice: string): Refusal =>
    new Refusal('invalid', `${problem}. ${forOneFile(options, advice)}`, { file });
  if (!first || chosen.length > 1) {
    const own = chosen.map(ownName);
    const areDistinct = !own.includes(undefined) && new Set(own).size === own.length;
    const names = areDistinct && chosen.some((each) => closeRank(each) < 0) ? (own as string[]) : distinctNames(chosen);
    if (!names || given !== undefined)
      throw whichColumn('its columns do not each name a series', chosen, table, evidence);
    return { names, identity: identityOf(ids, table, evidence) };
  }

  if (typeof given === 'object' && given.at >= 0) {
    const column = table.columns.filter(({ at }) => at === given.at);
    return { names: [given], identity: identityOf(column, table, evidence, { namesSeries: true }) };
  }
  const isClose = closeRank(first) >= 0;
  const byId = id && (isSymbol(id) ? undefined : option('map', `series=${nameFor(id, table.columns)}`));
  if (given !== undefined) {
    const advice =
      options.series === undefined
        ? undefined
        : `to read a series for each, leave out --series${byId ? ` and add ${byId}` : ''}`;
    return { names: [given], identity: identityOf(ids, table, evidence, { advice }) };
  }
  const name = (isClose ? undefined : ownName(first)) ?? (options.isWholeBook ? stemOf(file) : undefined);
  const isMeant = isClose || options.column !== undefined || mapped.has('value');
  if (id && !byId && isMeant) {
    const identity = identityOf(ids, table, evidence, {
      namesSeries: true,
      // Scripts rely on these names for one security's history: its file's in a book, and that of a named column.
      nameIfAlone: options.isWholeBook || options.column !== undefined || !isCode(id) ? name : undefined,
    });
    return { names: [columnFor(KIND, 'series', id)], identity };
  }
  const advice = id && `to read a series for each, add ${byId ?? option('column', nameFor(first, table.columns))}`;
  if (name !== undefined) return { names: [name], identity: identityOf(ids, table, evidence, { advice }) };
  throw refuse('the file does not name its series', byId ? `name their column with ${byId}` : 'name it with --series');
}

/** Several series side by side may each have dates of their own, to their left. */
function dateColumn(
  chosen: readonly FoundColumn[],
  identity: Identity | undefined,
  table: FoundTable,
  evidence: Evidence,
): FoundColumn {
  const { file, options } = evidence;
  const inUse = columnsInUse(table, options).filter((each) => table.dated.includes(each));
  const dated = table.dated.filter((each) => inUse.includes(each) && !isHeaded(each.own, OTHER_DATE));
  const plain = dated.filter(({ own }) => isHeaded(own, ROW_DATE));
  // In a list of securities, the most varied dates are those of their terms, and each security comes once.
  const ids = new Set(identity?.namesSeries ? identity.id.sample : []);
  const isList = ({ sample }: FoundColumn): boolean => ids.size === sample.length && new Set(sample).size > 1;
  const sole = inUse.length === 1 ? dated.filter((each) => !isList(each)) : [];
  const [preferred, otherwise] = ids.size > 1 ? [plain, sole] : [dated, inUse];
  const candidates = preferred.length > 0 ? preferred : otherwise;
  const [best] = candidates;
  if (!best) {
    const ways = [
      ...dated.map((each) => option('map', `date=${nameFor(each, table.columns)}`)),
      '--map date:=YYYY-MM-DD',
    ];
    throw new Refusal(
      'invalid',
      `it is not clear what date the values are of. ${forOneFile(options, `say so with ${listed(ways, 'or')}`)}`,
      { file },
    );
  }
  const datesOf = ({ at }: FoundColumn): FoundColumn =>
    candidates
      .filter((each) => each.at < at && candidates.some((other) => other.at < each.at - 1))
      .sort((a, b) => b.at - a.at)[0] ?? best;
  const [key = best, other] = new Set(chosen.map(datesOf));
  if (other)
    throw whichColumn('its series have dates of their own, and must be read one by one', chosen, table, evidence);
  return key;
}
