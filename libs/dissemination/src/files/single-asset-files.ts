import { weightsAt } from '@plumbline/engine';
import { toPlaces, type Weight, WEIGHT_PLACES } from '@plumbline/methodologies';
import { leadCells, levelsContent, PRO_FORMA_COLUMNS } from './common-files';
import {
  compactDate,
  datedName,
  type DayRecord,
  numberText,
  ricOf,
  statusOf,
  type UnversionedFile,
} from './day-record';
import { descriptiveOnly, type FileContent, tabbed } from './delimited';
import { eventsContent } from './events-file';

/** The files of an index that holds one underlying, and rebalances at every close. */
export function singleAssetFiles(record: DayRecord): UnversionedFile[] {
  const { definition, levels, state } = record;
  const weights = weightsAt({ definition }, state, definition.id);
  return [
    { name: datedName(record, '.SDL'), ...levelsContent(record, levels) },
    { name: datedName(record, '_PRO.SDC'), ...descriptiveOnly(dailyProFormaContent(record, weights)) },
    {
      name: datedName(record, '.SDE'),
      ...descriptiveOnly(eventsContent(record, [{ ticker: definition.id, securities: weights }])),
    },
  ];
}

/** The day is its rebalance's reference date and its effective date, so this holds the units for the next index day. */
function dailyProFormaContent(record: DayRecord, weights: readonly Weight[]): FileContent {
  const rows = weights.map(({ id, weight, units }) => [
    ...leadCells(record, record.definition.id),
    ...[compactDate(record.day), id, toPlaces(weight, WEIGHT_PLACES), 'KEEP', statusOf(record)],
    ...[ricOf(record, id), numberText(units)],
  ]);
  return tabbed(PRO_FORMA_COLUMNS, rows, ['RIC', 'INDEX SHARES']);
}
