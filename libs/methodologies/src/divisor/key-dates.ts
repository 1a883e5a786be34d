import { civilDate, type Day, dayOf, FRIDAY, monthEnd, nthWeekday } from '@plumbline/calendar';
import { z } from 'zod';
import type { IndexContext } from '../core/context';
import * as field from '../core/fields';
import type { KeyDates } from '../core/index-changes';
import { movedDay } from '../core/key-date-moves';

export const updateMonths = {
  rebalanceMonths: field.distinct(field.month),
  maintenanceMonths: field.distinct(field.month),
};

export interface UpdateMonths {
  readonly rebalanceMonths: readonly number[];
  readonly maintenanceMonths: readonly number[];
}

export const ONE_UPDATE_A_MONTH = z.refine<UpdateMonths>(
  ({ rebalanceMonths, maintenanceMonths }) => !maintenanceMonths.some((month) => rebalanceMonths.includes(month)),
  { path: ['maintenanceMonths'], error: 'must not share a month with rebalanceMonths' },
);

/** No key date is moved further than this from its update's month. */
const LONGEST_MOVE_IN_MONTHS = 13;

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
export function updateOf(context: IndexContext<UpdateMonths>, month: Day): KeyDates | undefined {
  const { rebalanceMonths, maintenanceMonths } = context.parameters;
  const number = civilDate(month).month;
  if (rebalanceMonths.includes(number)) return { kind: 'rebalance', ...scheduleOf(context, month) };
  return maintenanceMonths.includes(number) ? { kind: 'maintenance', ...scheduleOf(context, month) } : undefined;
}

export function updatesIn(context: IndexContext<UpdateMonths>, year: number): KeyDates[] {
  return Array.from({ length: 12 }, (_, months) => updateOf(context, monthEnd(dayOf(year, 1, 1), months)) ?? []).flat();
}

/** The end of the last month whose update was due by the base date. Those that count have a later reference date. */
export function lastMonthDueBy(context: IndexContext<UpdateMonths>, baseDay: Day): Day {
  const isNextMonthPast = (updateOf(context, monthEnd(baseDay, 1))?.reference ?? Infinity) <= baseDay;
  return monthEnd(baseDay, isNextMonthPast ? 1 : 0);
}

/** Whether the committee has moved any reference date to a day after one, up to and including another. */
export function isReferenceMovedInto({ facts }: IndexContext, after: Day, through: Day): boolean {
  return facts.keyDateMoves.some(({ keyDate, to }) => keyDate === 'reference' && to > after && to <= through);
}

/**
 * The update that is to be decided on an index day, with its scheduled dates. By the table, a reference date lies in
 * the month before its update's own. One that was moved can lie in any.
 */
export function updateDueOn(
  context: IndexContext<UpdateMonths>,
  { previousDay, day, decidedThrough }: { readonly previousDay: Day; readonly day: Day; readonly decidedThrough: Day },
): { month: Day; dates: KeyDates } | undefined {
  const reach = isReferenceMovedInto(context, previousDay, day) ? LONGEST_MOVE_IN_MONTHS : 0;
  for (let ahead = 1 - reach; ahead <= 1 + reach; ahead++) {
    const month = monthEnd(day, ahead);
    const dates = month > decidedThrough ? updateOf(context, month) : undefined;
    if (!dates) continue;
    const reference = movedDay(context.facts.keyDateMoves, 'reference', dates.reference);
    const isCurrent = reference === dates.reference ? ahead === 1 : reference > previousDay;
    if (isCurrent && reference <= day) return { month, dates };
  }
  return undefined;
}

function friday(nth: number, month: Day): Day {
  const date = civilDate(month);
  return nthWeekday(nth, FRIDAY, date.year, date.month);
}
