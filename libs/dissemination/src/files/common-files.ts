import { csvLine } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { weightsAt } from '@plumbline/engine';
import { methodologyOf, ricOfTicker, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import {
  compactDate,
  dailyReturnOf,
  datedName,
  type DayRecord,
  type UnversionedFile,
  numberText,
  priceFlagOf,
  ricOf,
  statusOf,
} from './day-record';
import { type FileContent, tabbed } from './delimited';

/** Every index has these two. */
export function csvFiles(record: DayRecord): UnversionedFile[] {
  const { day, definition, levels, state } = record;
  const [date, status] = [isoDate(day), statusOf(record)];
  const levelRows = levels.map(({ ticker, level, flags = [] }) => [date, ticker, level, status, flags.join(';')]);
  const weightRows = levels.flatMap(({ ticker, flags = [] }) =>
    weightsAt({ definition }, state, ticker).map(({ id, weight, units, price, pricedOn }) => [
      ...[date, ticker, id, toPlaces(weight, WEIGHT_PLACES), numberText(units), numberText(price), status],
      // An index of one underlying says what was carried or estimated in its level's flags.
      methodologyOf(definition).schedule.rebalancesDaily ? flags.join(';') : priceFlagOf(record, id, pricedOn),
    ]),
  );
  const csv = (header: readonly string[], rows: readonly string[][]): FileContent => {
    const text = [header, ...rows].map(csvLine).join('');
    return { text, versioned: text };
  };
  return [
    { name: datedName(record, '_levels.csv'), ...csv(['date', 'ticker', 'level', 'status', 'flags'], levelRows) },
    {
      name: datedName(record, '_weights.csv'),
      ...csv(['date', 'ticker', 'id', 'weight', 'units', 'price', 'status', 'flags'], weightRows),
    },
  ];
}

export const LEAD_COLUMNS = ['INDEX NAME', 'INDEX CODE', 'EFFECTIVE DATE'];

export function leadCells({ definition, day }: DayRecord, ticker: string, date: string = compactDate(day)): string[] {
  return [definition.name, ticker, date];
}

export function levelsContent(record: DayRecord, levels: DayRecord['levels']): FileContent {
  return tabbed(
    [...LEAD_COLUMNS, 'INDEX VALUE', 'DAILY RETURN', 'CURRENCY', 'STATUS', 'FLAGS'],
    levels.map((each) => [
      ...leadCells(record, each.ticker),
      each.level,
      dailyReturnOf(record, each),
      record.definition.currency,
      statusOf(record),
      each.flags?.join(';') ?? '',
      ricOfTicker(record.definition, each.ticker) ?? '',
    ]),
    ['INDEX RIC'],
  );
}

export const PRO_FORMA_COLUMNS = [...LEAD_COLUMNS, 'REFERENCE DATE', 'TICKER', 'INDEX WEIGHT', 'ACTION TYPE', 'STATUS'];

export function proFormaContent(record: DayRecord, updates: DayRecord['proFormas']): FileContent {
  const rows = updates.flatMap(({ ticker, date, reference, targets, additions, deletions }) =>
    [
      ...targets,
      ...deletions.filter((id) => !targets.some((target) => target.id === id)).map((id) => ({ id, weight: '0' })),
    ].map(({ id, weight }) => [
      ...leadCells(record, ticker, compactDate(date)),
      ...[
        compactDate(reference),
        id,
        weight,
        additions.includes(id) ? 'ADD' : deletions.includes(id) ? 'DROP' : 'KEEP',
        statusOf(record),
        ricOf(record, id),
      ],
    ]),
  );
  return tabbed(PRO_FORMA_COLUMNS, rows, ['RIC']);
}
