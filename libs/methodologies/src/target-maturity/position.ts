import type { Day } from '@plumbline/calendar';
import { accruedInterest, type BondTerms, couponAmount, type CouponPeriod, periodOn } from '../bond/coupons';
import type { Facts, Recorded } from '../core/facts';
import type { Today } from '../core/methodology';
import { requirePositivePrice } from '../core/readings';
import type { Bond } from '../core/securities';

/** A face amount of one bond, with the terms that it was read with. `position` is where its price became known. */
export interface Position extends Recorded {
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

export function valueOf({ face, clean, accrued }: Position): number {
  return (face * (clean + accrued)) / 100;
}

export function marketValue(positions: readonly Position[]): number {
  let total = 0;
  for (const position of positions) total += valueOf(position);
  return total;
}

/** A bond that has not defaulted, at its price of the day. */
export function newPosition(today: Today, { id, terms }: Bond, face: number): Position {
  const period = periodOn(terms, today.facts.schedules.of(id), today.day);
  return repriced(today, { id, face, terms, period, clean: 0, accrued: 0, pricedOn: -Infinity, position: 0 });
}

/** The bonds that have a new row, a schedule entry or a corporate event in a span of days. */
export function bondsWithNews({ bonds, schedules, events }: Facts, after: Day, through: Day): Set<string> {
  return new Set([bonds, schedules, events].flatMap((records) => records.between(after, through).map(({ id }) => id)));
}

/** Takes positions from one index day to the next: their payments, then the day's prices. Repaid ones are dropped. */
export function advance(
  today: Today,
  after: Day,
  held: readonly Position[],
  news: ReadonlySet<string>,
): { positions: Position[]; payments: Payment[] } {
  const positions: Position[] = [];
  const payments: Payment[] = [];
  for (let position of held) {
    if ((position.period?.end ?? Infinity) <= today.day || (news.size > 0 && news.has(position.id))) {
      for (let day = after + 1; day <= today.day && position.face > 0; day++)
        position = settle(today.facts, position, day, payments);
    }
    if (position.face > 0) positions.push(repriced(today, position));
  }
  return { positions, payments };
}

/** One calendar day of one bond: coupon, then sink or maturity, then redemption. */
function settle({ bonds, schedules, events }: Facts, held: Position, day: Day, payments: Payment[]): Position {
  const { id } = held;
  const todays = events.of(id, day - 1, day);
  if (!held.period || todays.some(({ type }) => type === 'default')) return { ...held, period: undefined };
  let { face, period, terms } = held;
  const repay = (kind: Payment['kind'], part: number, price: number, position?: number): void => {
    if (face > 0) payments.push({ id, day, kind, amount: (face * part * price) / 100, position });
    face *= 1 - part;
  };

  if (day === period.end)
    payments.push({ id, day, kind: 'coupon', amount: (face * couponAmount(terms, period)) / 100 });
  const [row] = bonds.of(id, day - 1, day);
  terms = row?.terms ?? terms;
  if (day >= terms.maturity) repay('maturity', 1, 100);
  else if (day === period.end || row) period = periodOn(terms, schedules.of(id), day);

  for (const { type, value, position } of schedules.of(id, day - 1, day))
    if (type === 'sink') repay('sink', value / 100, 100, position);
  for (const event of todays) {
    if (event.type === 'redemption')
      repay('redemption', event.ratio ?? 1, event.price + accruedInterest(terms, period, day), event.position);
  }
  return { ...held, face, period, terms };
}

function repriced({ facts, day }: Today, held: Position): Position {
  const { id, face, terms, period } = held;
  const accrued = period ? accruedInterest(terms, period, day) : 0;
  const series = facts.series(id);
  const at = series.indexAt(day);
  const pricedOn = series.key(at);
  if (!(pricedOn > held.pricedOn))
    return { id, face, terms, period, clean: held.clean, accrued, pricedOn: held.pricedOn, position: held.position };
  const clean = series.value(at);
  if (!(clean > 0)) requirePositivePrice({ series: id, day: pricedOn, value: clean });
  return { id, face, terms, period, clean, accrued, pricedOn, position: series.position(at) };
}
