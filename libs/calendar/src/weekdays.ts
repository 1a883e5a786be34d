import { type Day, dayOf, monthEnd } from './day';

export const MONDAY = 1;
export const TUESDAY = 2;
export const THURSDAY = 4;
export const FRIDAY = 5;
export const SATURDAY = 6;
export const SUNDAY = 7;

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(day: Day): number {
  return ((((day + 3) % 7) + 7) % 7) + 1;
}

export function isWeekend(day: Day): boolean {
  return weekdayOf(day) >= SATURDAY;
}

export function nthWeekday(nth: number, weekday: number, year: number, month: number): Day {
  const first = dayOf(year, month, 1);
  return first + ((weekday - weekdayOf(first) + 7) % 7) + 7 * (nth - 1);
}

export function lastWeekday(weekday: number, year: number, month: number): Day {
  const last = monthEnd(dayOf(year, month, 1));
  return last - ((weekdayOf(last) - weekday + 7) % 7);
}
