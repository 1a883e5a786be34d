import type { Day } from '@plumbline/calendar';
import { accruedInterest, type BondTerms, couponAmount, type CouponPeriod, periodOn } from '../bond/coupons';
import type { DayContext } from '../core/context';
import type { Facts } from '../core/facts';
import { requirePositivePrice } from '../core/readings';
import type { Recorded } from '../core/recorded';
import { type Bond, hasAllTerms } from '../core/securities';

/** A face amount of one bond, with the terms that it was read with. `position` is where its price became known. */
export interface BondHolding extends Recorded {
  readonly id: string;
  readonly face: number;
  readonly terms: BondTerms;
  /** Absent once the bond has defaulted: it accrues and pays nothing more. */
  readonly period: CouponPeriod | undefined;
  readonly clean: number;
  readonly accrued: number;
  readonly pricedOn: Day;
}

export interface Payment {
  readonly id: string;
  readonly day: Day;
  readonly kind: 'coupon' | 'sink' | 'maturity' | 'redemption';
  readonly amount: number;
  /** Of the schedule entry or corporate event behind it. */
  readonly position?: number;
}

export function valueOf({ face, clean, accrued }: BondHolding): number {
  return (face * (clean + accrued)) / 100;
}

export function marketValue(bondHoldings: readonly BondHolding[]): number {
  let total = 0;
  for (const holding of bondHoldings) total += valueOf(holding);
  return total;
}

/** A bond that has not defaulted and has a price of the day. */
export function newBondHolding({ facts, day }: DayContext, { id, terms }: Bond, face: number): BondHolding {
  const period = periodOn(terms, facts.schedules.of(id), day);
  const series = facts.series(id);
  const at = series.indexAt(day);
  const clean = series.value(at);
  if (!(clean > 0)) requirePositivePrice({ series: id, day, value: clean });
  return {
    id,
    face,
    terms,
    period,
    clean,
    accrued: accruedInterest(terms, period, day),
    pricedOn: day,
    position: series.position(at),
  };
}

/** The bonds that have a new row, a schedule entry or a corporate event in a span of days. */
export function bondsWithNewRecords({ bonds, schedules, events }: Facts, after: Day, through: Day): string[] {
  return [bonds, schedules, events].flatMap((records) => records.between(after, through).map(({ id }) => id));
}

/** A copy with another face amount. Spelling the fields out keeps one object shape, for speed. */
export function withFace(
  { id, terms, period, clean, accrued, pricedOn, position }: BondHolding,
  face: number,
): BondHolding {
  return { id, face, terms, period, clean, accrued, pricedOn, position };
}

/** Takes a position from one index day to the next, and adds what it pays to `payments`. */
export function afterPayments(
  { facts, day: through }: DayContext,
  after: Day,
  held: BondHolding,
  payments: Payment[],
): BondHolding {
  let holding = held;
  for (let day = after + 1; day <= through && holding.face > 0; day++) holding = settle(facts, holding, day, payments);
  return holding;
}

/** One calendar day of one bond: coupon, then sink or maturity, then redemption. */
function settle({ bonds, schedules, events }: Facts, held: BondHolding, day: Day, payments: Payment[]): BondHolding {
  const { id } = held;
  const todays = events.of(id, day - 1, day);
  if (!held.period || todays.some(({ type }) => type === 'default'))
    return withFace({ ...held, period: undefined }, held.face);
  let { face, period, terms } = held;
  const repay = (kind: Payment['kind'], part: number, price: number, position?: number): void => {
    if (face > 0) payments.push({ id, day, kind, amount: (face * part * price) / 100, position });
    face *= 1 - part;
  };

  if (day === period.end)
    payments.push({ id, day, kind: 'coupon', amount: (face * couponAmount(terms, period)) / 100 });
  const row = bonds.of(id, day - 1, day).find(hasAllTerms);
  terms = row?.terms ?? terms;
  if (day >= terms.maturity) repay('maturity', 1, 100);
  else if (day === period.end || row) period = periodOn(terms, schedules.of(id), day);

  for (const { type, value, position } of schedules.of(id, day - 1, day))
    if (type === 'sink') repay('sink', value / 100, 100, position);
  for (const event of todays) {
    if (event.type === 'redemption')
      repay('redemption', event.ratio ?? 1, event.price + accruedInterest(terms, period, day), event.position);
  }
  return withFace({ ...held, period, terms }, face);
}
