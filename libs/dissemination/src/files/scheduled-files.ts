import { weightsAt } from '@plumbline/engine';
import { levelsContent, proFormaContent } from './common-files';
import { datedName, type DayRecord, type UnversionedFile } from './day-record';
import { eventsContent } from './events-file';

/** The files of an index that has scheduled rebalances, and no divisor. */
export function scheduledFiles(record: DayRecord): UnversionedFile[] {
  const { definition, levels, state, proFormas } = record;
  const securities = weightsAt({ definition }, state, definition.id);
  return [
    { name: datedName(record, '.SDL'), ...levelsContent(record, levels) },
    ...(proFormas.length > 0 ? [{ name: datedName(record, '_PRO.SDC'), ...proFormaContent(record, proFormas) }] : []),
    { name: datedName(record, '.SDE'), ...eventsContent(record, [{ ticker: definition.id, securities }]) },
  ];
}
