import { civilDate, type Day, daysInMonth } from '@plumbline/calendar';

export const DAY_COUNTS = ['30/360', 'ACT/ACT'] as const;
export type DayCount = (typeof DAY_COUNTS)[number];

/** Days by the US 30/360 rule, with its end-of-February cases. */
export function days360(from: Day, to: Day): number {
  const start = civilDate(from);
  const end = civilDate(to);
  const startsAtEndOfFebruary = start.month === 2 && start.dayOfMonth === daysInMonth(start.year, 2);
  const endsAtEndOfFebruary = end.month === 2 && end.dayOfMonth === daysInMonth(end.year, 2);
  const first = startsAtEndOfFebruary ? 30 : Math.min(start.dayOfMonth, 30);
  const endsOn30 = (startsAtEndOfFebruary && endsAtEndOfFebruary) || (end.dayOfMonth === 31 && first === 30);
  return 360 * (end.year - start.year) + 30 * (end.month - start.month) + (endsOn30 ? 30 : end.dayOfMonth) - first;
}
