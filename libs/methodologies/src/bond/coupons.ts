import { addMonths, civilDate, type Day, isMonthEnd, monthEnd } from '@plumbline/calendar';
import { type DayCount, days360 } from './day-count';

/** What a bond is, apart from how it is valued. */
export interface BondTerms {
  /** In percent a year, before any step. */
  readonly coupon: number;
  readonly frequency: number;
  readonly dayCount: DayCount;
  readonly accrualStart: Day;
  readonly firstCoupon?: Day;
  readonly maturity: Day;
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

/** The date that lies `periods` coupon periods before maturity. Month ends go to month ends. */
export function couponDate({ maturity, frequency }: BondTerms, periods: number): Day {
  const months = (-periods * 12) / frequency;
  return isMonthEnd(maturity) ? monthEnd(maturity, months) : addMonths(maturity, months);
}

/** How many coupon dates lie after a day, counting back from maturity whether or not the bond had been issued. */
function couponDatesAfter(terms: BondTerms, day: Day): number {
  const [end, now] = [civilDate(terms.maturity), civilDate(day)];
  const periods = Math.ceil((((end.year - now.year) * 12 + end.month - now.month) * terms.frequency) / 12);
  return couponDate(terms, periods) > day ? periods + 1 : periods;
}

export function isCouponDate(terms: BondTerms, day: Day): boolean {
  return couponDate(terms, couponDatesAfter(terms, day)) === day;
}

/** The period that a day before maturity lies in; on a coupon date, the one that starts. Before issue, the first. */
export function periodOn(terms: BondTerms, schedule: readonly Scheduled[], day: Day): CouponPeriod {
  const { accrualStart, firstCoupon = accrualStart } = terms;
  const left = couponDatesAfter(terms, Math.max(day, accrualStart, firstCoupon - 1));
  const regularStart = couponDate(terms, left);
  const start = day < firstCoupon ? accrualStart : Math.max(regularStart, accrualStart);
  const step = schedule.findLast(({ type, day: from }) => type === 'coupon' && from <= start);
  return {
    start,
    end: couponDate(terms, left - 1),
    rate: step?.value ?? terms.coupon,
    isRegular: start === regularStart,
  };
}

/** Interest per 100 of face, from the period's start to a day within it. */
export function accruedInterest(terms: BondTerms, { start, end, rate, isRegular }: CouponPeriod, day: Day): number {
  if (day <= start) return 0;
  if (terms.dayCount === '30/360') return (rate * days360(start, day)) / 360;
  const periods = isRegular
    ? (day - start) / (end - start)
    : periodsToMaturity(terms, start) - periodsToMaturity(terms, day);
  return (rate / terms.frequency) * periods;
}

/** Per 100 of face. A regular coupon is the rate over the frequency; an odd first one is as accrued. */
export function couponAmount(terms: BondTerms, period: CouponPeriod): number {
  return period.isRegular ? period.rate / terms.frequency : accruedInterest(terms, period, period.end);
}

/** Time in coupon periods, by the bond's day count. Under ACT/ACT (ICMA), each period is counted in its own days. */
export function periodsToMaturity(terms: BondTerms, day: Day): number {
  const left = couponDatesAfter(terms, day);
  const [start, end] = [couponDate(terms, left), couponDate(terms, left - 1)];
  return (
    left - (terms.dayCount === '30/360' ? (days360(start, day) * terms.frequency) / 360 : (day - start) / (end - start))
  );
}
