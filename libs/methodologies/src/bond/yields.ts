import type { Day } from '@plumbline/calendar';
import { accruedInterest, type BondTerms, couponAmount, periodOn, periodsToMaturity, type Scheduled } from './coupons';

/** Per 100 of the face that is outstanding at settlement. */
export interface CashFlow {
  /** From settlement, in coupon periods. */
  readonly time: number;
  readonly amount: number;
}

/** The day on which what is left of a bond is repaid, and at what price. */
export interface Workout {
  readonly day: Day;
  readonly price: number;
}

/** The scheduled payments after settlement: coupons with their steps, sinks, and the workout with its accrued interest. */
export function cashFlows(
  terms: BondTerms,
  schedule: readonly Scheduled[],
  settlement: Day,
  workout: Workout,
): CashFlow[] {
  const flows: CashFlow[] = [];
  const start = periodsToMaturity(terms, settlement);
  const pay = (day: Day, amount: number): void =>
    void flows.push({ time: start - periodsToMaturity(terms, day), amount });
  let outstanding = 1;
  for (let from = settlement; from < workout.day;) {
    const period = periodOn(terms, schedule, from);
    const until = Math.min(period.end, workout.day);
    const sink = ({ day, value }: Scheduled): void => {
      pay(day, outstanding * value);
      outstanding *= 1 - value / 100;
    };
    const sinks = schedule.filter(
      ({ type, day }) => type === 'sink' && day > from && day <= until && day < terms.maturity,
    );
    sinks.filter(({ day }) => day < period.end).forEach(sink);
    pay(
      until,
      outstanding * (until === period.end ? couponAmount(terms, period) : accruedInterest(terms, period, until)),
    );
    sinks.filter(({ day }) => day === period.end).forEach(sink);
    from = until;
  }
  pay(workout.day, outstanding * workout.price);
  return flows;
}

/**
 * How a yield is quoted. The indexes compound throughout. The market's `street` quote differs only for a bond in its
 * last coupon period, on which it takes simple interest.
 */
export type Quotation = 'compound' | 'street';

/** `annualYield` is a fraction, compounded at the coupon frequency. */
export function dirtyPriceFromYield(
  flows: readonly CashFlow[],
  frequency: number,
  annualYield: number,
  quotation: Quotation = 'compound',
): number {
  const rate = annualYield / frequency;
  const isSimple = takesSimpleInterest(flows, quotation);
  return flows.reduce(
    (price, { time, amount }) => price + amount / (isSimple ? 1 + rate * time : (1 + rate) ** time),
    0,
  );
}

export function yieldFromDirtyPrice(
  flows: readonly CashFlow[],
  frequency: number,
  dirtyPrice: number,
  quotation: Quotation = 'compound',
): number {
  const logGrowth = logGrowthPerPeriod(flows, dirtyPrice);
  const time = takesSimpleInterest(flows, quotation) ? (flows[0]?.time ?? 1) : 1;
  return (frequency * Math.expm1(logGrowth * time)) / time;
}

function takesSimpleInterest(flows: readonly CashFlow[], quotation: Quotation): boolean {
  return quotation === 'street' && flows.every(({ time }) => time === flows[0]?.time);
}

/**
 * By Newton's method on the log of the price against the log of a period's growth. That curve is convex and nearly
 * straight, so it converges from anywhere in a few steps.
 */
function logGrowthPerPeriod(flows: readonly CashFlow[], dirtyPrice: number): number {
  let logGrowth = 0;
  for (let tries = 0; tries < 100; tries++) {
    let price = 0;
    let timeWeighted = 0;
    for (const { time, amount } of flows) {
      const value = amount * Math.exp(-logGrowth * time);
      price += value;
      timeWeighted += value * time;
    }
    const step = (Math.log(price / dirtyPrice) * price) / timeWeighted;
    // With no time left to discount over, no yield fits: the payment is simply above the price, or not.
    if (!Number.isFinite(step)) return price > dirtyPrice ? Infinity : -Infinity;
    logGrowth += step;
    if (Math.abs(step) < 1e-14) break;
  }
  return logGrowth;
}
