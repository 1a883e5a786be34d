import { addMonths, civilDate, type Day, isMonthEnd, monthEnd } from '@plumbline/calendar';
import { type DayCount, daysBetween, daysInYear, paysForActualDays } from './day-count';

/** What a bond is, apart from how it is valued. */
export interface BondTerms {
  /** In percent a year, before any step. */
  readonly coupon: number;
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly accrualStart: Day;
  readonly firstCoupon?: Day;
  readonly maturity: Day;
  /** The date from which coupon dates are counted, where that is not the maturity. */
  readonly rollDate?: Day;
}

/** A dated term from a bond's schedule. */
export interface Scheduled {
  readonly type: string;
  readonly day: Day;
  readonly value: number;
}

/** Interest accrues from `start`, and is paid on `end`. */
export interface CouponPeriod {
  readonly start: Day;
  readonly end: Day;
  /** In percent a year. */
  readonly rate: number;
  readonly isRegular: boolean;
}

/** Coupon dates run on from a first coupon that counting back from maturity would miss. The last period is then odd. */
export function withRollDate(terms: BondTerms): BondTerms {
  const { firstCoupon } = terms;
  return firstCoupon === undefined || isCouponDate(terms, firstCoupon) ? terms : { ...terms, rollDate: firstCoupon };
}

/** The date that lies `periods` coupon periods before the roll date. Month ends go to month ends. */
export function couponDate({ maturity, frequency, rollDate = maturity }: BondTerms, periods: number): Day {
  const months = (-periods * 12) / frequency;
  return isMonthEnd(rollDate) ? monthEnd(rollDate, months) : addMonths(rollDate, months);
}

/** How many coupon dates lie after a day, up to the roll date, whether or not the bond had been issued. Negative past it. */
function couponDatesAfter(terms: BondTerms, day: Day): number {
  const [end, now] = [civilDate(terms.rollDate ?? terms.maturity), civilDate(day)];
  const periods = Math.ceil((((end.year - now.year) * 12 + end.month - now.month) * terms.frequency) / 12);
  return couponDate(terms, periods) > day ? periods + 1 : periods;
}

function isCouponDate(terms: BondTerms, day: Day): boolean {
  return couponDate(terms, couponDatesAfter(terms, day)) === day;
}

/** The period that a day before maturity lies in; on a coupon date, the one that starts. Before issue, the first. */
export function periodOn(terms: BondTerms, schedule: readonly Scheduled[], day: Day): CouponPeriod {
  const { accrualStart, firstCoupon = accrualStart } = terms;
  const left = couponDatesAfter(terms, Math.max(day, accrualStart, firstCoupon - 1));
  const regularStart = couponDate(terms, left);
  const start = day < firstCoupon ? accrualStart : Math.max(regularStart, accrualStart);
  const step = schedule.findLast(({ type, day: from }) => type === 'coupon' && from <= start);
  const regularEnd = couponDate(terms, left - 1);
  const isOddLast = terms.rollDate !== undefined && regularEnd > terms.maturity;
  return {
    start,
    end: isOddLast ? terms.maturity : regularEnd,
    rate: step?.value ?? terms.coupon,
    isRegular: start === regularStart && !isOddLast,
  };
}

/** Interest per 100 of face, from the period's start to a day within it. */
export function accruedInterest(terms: BondTerms, { start, end, rate, isRegular }: CouponPeriod, day: Day): number {
  if (day <= start) return 0;
  const { dayCount } = terms;
  if (dayCount !== 'ACT/ACT') return (rate * daysBetween(dayCount, start, day)) / daysInYear(dayCount);
  const periods = isRegular
    ? (day - start) / (end - start)
    : periodsToMaturity(terms, start) - periodsToMaturity(terms, day);
  return (rate / terms.frequency) * periods;
}

/** Per 100 of face. A regular coupon is the rate over the frequency. An odd one, or one for actual days, is as accrued. */
export function couponAmount(terms: BondTerms, period: CouponPeriod): number {
  return period.isRegular && !paysForActualDays(terms.dayCount)
    ? period.rate / terms.frequency
    : accruedInterest(terms, period, period.end);
}

/** Time in coupon periods, by the bond's day count. Under ACT/ACT (ICMA), each period is counted in its own days. */
export function periodsToMaturity(terms: BondTerms, day: Day): number {
  const periods = periodsToRollDate(terms, day);
  return terms.rollDate === undefined ? periods : periods - periodsToRollDate(terms, terms.maturity);
}

function periodsToRollDate(terms: BondTerms, day: Day): number {
  const { dayCount, frequency, maturity, rollDate = maturity } = terms;
  if (paysForActualDays(dayCount)) return ((rollDate - day) * frequency) / daysInYear(dayCount);
  const left = couponDatesAfter(terms, day);
  const [start, end] = [couponDate(terms, left), couponDate(terms, left - 1)];
  return (
    left -
    (dayCount === 'ACT/ACT' ? (day - start) / (end - start) : (daysBetween(dayCount, start, day) * frequency) / 360)
  );
}
