import type { Day } from '@plumbline/calendar';
import type { IndexContext } from './context';

/** Whether a declared disruption stops trading in a series. A closed day goes by the open day before it. */
export function isSuspended({ facts, calendar }: IndexContext, series: string, day: Day): boolean {
  return facts
    .disruptions(series, calendar.onOrBefore(day))
    .some(({ kind }) => kind === 'trading' || kind === 'exchange');
}
