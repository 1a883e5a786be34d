import { LAST_DAY } from '@plumbline/calendar';
import { describeEvent, securityRecordKindsOf } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import { LEAD_COLUMNS, leadCells } from './common-files';
import { compactDate, type DayRecord, ricOf, statusOf } from './day-record';
import { type FileContent, tabbed } from './delimited';

/** What one ticker holds, or is about to. */
export interface Holder {
  readonly ticker: string;
  readonly securities: readonly { readonly id: string }[];
}

/** Coming events: those that were announced by this day, and all of the next day's. Each is under this day's id. */
export function eventsContent(record: DayRecord, holders: readonly Holder[]): FileContent {
  const { resolved, day, definition } = record;
  const { context, renames } = resolved.on(day);
  const next = resolved.next(day);
  // A revision that ignores corporate events must not promise to apply any.
  const coming = securityRecordKindsOf(definition).includes('corporate-events')
    ? [...renames.eventsAfter(day), ...context.facts.events.between(day, LAST_DAY)]
    : [];
  const events = coming
    .filter(({ announced, day: exDate }) => announced <= day || exDate <= next)
    .sort((a, b) => a.day - b.day || compareText(a.id, b.id));
  const rows = holders.flatMap(({ ticker, securities }) => {
    const ids = new Set(securities.map(({ id }) => id));
    return events
      .filter(({ id }) => ids.has(id))
      .map((event) => [
        ...leadCells(record, ticker, compactDate(event.day)),
        ...[event.id, event.type.toUpperCase(), describeEvent(event), compactDate(Math.min(event.announced, day))],
        ...[statusOf(record), ricOf(record, event.id)],
      ]);
  });
  return tabbed([...LEAD_COLUMNS, 'TICKER', 'ACTION TYPE', 'TERMS', 'ANNOUNCED', 'STATUS'], rows, ['RIC']);
}
