/** A date with no time and no zone, as days since 1970-01-01. Subtracting two gives the calendar days between. */
export type Day = number;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly dayOfMonth: number;
}

// Counting years from 1 March puts the leap day last, and the Gregorian calendar repeats every 400 years.
const DAYS_PER_ERA = 146_097;
const DAYS_FROM_MARCH_0000_TO_1970 = 719_468;

export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = quotient(marchYear, 400);
  const dayOfYear = quotient(153 * ((month + 9) % 12) + 2, 5) + dayOfMonth - 1;
  return era * DAYS_PER_ERA + daysBeforeYearOfEra(marchYear - era * 400) + dayOfYear - DAYS_FROM_MARCH_0000_TO_1970;
}

export function civilDate(day: Day): CivilDate {
  const shifted = (day + DAYS_FROM_MARCH_0000_TO_1970) | 0;
  const era = quotient(shifted, DAYS_PER_ERA);
  const dayOfEra = shifted - era * DAYS_PER_ERA;
  const leapDays = quotient(dayOfEra, 1460) - quotient(dayOfEra, 36_524) + quotient(dayOfEra, 146_096);
  const yearOfEra = quotient(dayOfEra - leapDays, 365);
  const dayOfYear = dayOfEra - daysBeforeYearOfEra(yearOfEra);
  const marchMonth = quotient(5 * dayOfYear + 2, 153);
  const month = ((marchMonth + 2) % 12) + 1;
  return {
    year: era * 400 + yearOfEra + (month <= 2 ? 1 : 0),
    month,
    dayOfMonth: dayOfYear - quotient(153 * marchMonth + 2, 5) + 1,
  };
}

function daysBeforeYearOfEra(yearOfEra: number): number {
  return yearOfEra * 365 + quotient(yearOfEra, 4) - quotient(yearOfEra, 100);
}

/** Of two positive integers. Written so, it compiles to integer arithmetic, which bond accruals use by the million. */
function quotient(dividend: number, divisor: number): number {
  return (dividend / divisor) | 0;
}

/** The span of dates that the platform accepts. Microsecond instants stay exact in a double throughout it. */
export const FIRST_DAY: Day = dayOf(1800, 1, 1);
export const LAST_DAY: Day = dayOf(2199, 12, 31);

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Reads YYYY-MM-DD. Anything else, or a date that does not exist, gives undefined. */
export function parseDay(text: string): Day | undefined {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return undefined;
  const twoDigits = (at: number): number => 10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;
  const year = 100 * twoDigits(0) + twoDigits(2);
  const month = twoDigits(5);
  const dayOfMonth = twoDigits(8);
  if (month < 1 || month > 12 || dayOfMonth < 1 || dayOfMonth > daysInMonth(year, month)) return undefined;
  const day = dayOf(year, month, dayOfMonth);
  return day >= FIRST_DAY && day <= LAST_DAY ? day : undefined;
}

/** For a date that has been validated already. */
export function toDay(text: string): Day {
  const day = parseDay(text);
  if (day === undefined) throw new RangeError(`Not an ISO date: ${text}`);
  return day;
}

export function isoDate(day: Day): string {
  const { year, month, dayOfMonth } = civilDate(day);
  return `${year}-${month < 10 ? '0' : ''}${month}-${dayOfMonth < 10 ? '0' : ''}${dayOfMonth}`;
}

export function yearOf(day: Day): number {
  return civilDate(day).year;
}

/** The last day of the month that lies `monthsLater` after this day's. */
export function monthEnd(day: Day, monthsLater: number = 0): Day {
  const { year, month } = civilDate(day);
  return clippedDayOf(year, month + monthsLater, 31);
}

export function isMonthEnd(day: Day): boolean {
  return civilDate(day + 1).dayOfMonth === 1;
}

/** The same day of another month, or that month's last if it is too short. */
export function addMonths(day: Day, months: number): Day {
  const { year, month, dayOfMonth } = civilDate(day);
  return clippedDayOf(year, month + months, dayOfMonth);
}

/** The month may lie outside 1 to 12, and a day past its end stands for its last. */
function clippedDayOf(fromYear: number, months: number, dayOfMonth: number): Day {
  const yearsLater = Math.floor((months - 1) / 12);
  const [year, month] = [fromYear + yearsLater, months - 12 * yearsLater];
  return dayOf(year, month, Math.min(dayOfMonth, daysInMonth(year, month)));
}
