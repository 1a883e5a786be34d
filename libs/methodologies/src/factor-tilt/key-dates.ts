import { civilDate, type Day, FRIDAY, monthEnd, nthWeekday } from '@plumbline/calendar';
import type { IndexContext } from '../core/context';
import type { KeyDates } from '../core/index-changes';
import type { Parameters } from './parameters';

/** The key dates of the month that ends on this day. One that is not an index day moves to the index day before. */
export function scheduleOf({ calendar }: IndexContext, month: Day): Omit<KeyDates, 'kind'> {
  return {
    reference: calendar.onOrBefore(friday(3, monthEnd(month, -1))),
    announcement: calendar.previous(friday(2, month), 2),
    proForma: calendar.onOrBefore(friday(2, month)),
    effective: calendar.onOrBefore(friday(3, month)),
  };
}

/** The month's rebalance or maintenance, if it has one. */
export function updateOf(context: IndexContext<Parameters>, month: Day): KeyDates | undefined {
  const { rebalanceMonths, maintenanceMonths } = context.parameters;
  const number = civilDate(month).month;
  if (rebalanceMonths.includes(number)) return { kind: 'rebalance', ...scheduleOf(context, month) };
  return maintenanceMonths.includes(number) ? { kind: 'maintenance', ...scheduleOf(context, month) } : undefined;
}

function friday(nth: number, month: Day): Day {
  const date = civilDate(month);
  return nthWeekday(nth, FRIDAY, date.year, date.month);
}
