import { civilDate, type Day, daysInMonth } from '@plumbline/calendar';

export const DAY_COUNTS = ['30/360', '30E/360', 'ACT/ACT', 'ACT/360', 'ACT/365'] as const;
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

/** Days by the European rule: a 31st counts as the 30th, and February has no cases of its own. */
export function days30E360(from: Day, to: Day): number {
  const start = civilDate(from);
  const end = civilDate(to);
  const days = Math.min(end.dayOfMonth, 30) - Math.min(start.dayOfMonth, 30);
  return 360 * (end.year - start.year) + 30 * (end.month - start.month) + days;
}

/** ACT/ACT has no year of a fixed length: it counts each coupon period in its own days. */
type FixedYearDayCount = Exclude<DayCount, 'ACT/ACT'>;

export function daysBetween(dayCount: FixedYearDayCount, from: Day, to: Day): number {
  if (dayCount === '30/360') return days360(from, to);
  return dayCount === '30E/360' ? days30E360(from, to) : to - from;
}

export function daysInYear(dayCount: FixedYearDayCount): number {
  return dayCount === 'ACT/365' ? 365 : 360;
}

/** Under these, a longer coupon period earns more. */
export function paysForActualDays(dayCount: DayCount): dayCount is 'ACT/360' | 'ACT/365' {
  return dayCount === 'ACT/360' || dayCount === 'ACT/365';
}
