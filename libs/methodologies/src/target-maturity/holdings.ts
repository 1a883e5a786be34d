import type { Day } from '@plumbline/calendar';
import { accruedInterest, type BondTerms, type CouponPeriod } from '../bond/coupons';
import { days360 } from '../bond/day-count';
import type { DayContext } from '../core/context';
import { placeAmong } from '../core/dated';
import { requirePositivePrice } from '../core/readings';
import { afterPayments, type BondHolding, type Payment } from './bond-holding';

/**
 * Positions in columns. A family holds thousands of bonds, and on most days only their prices and accrued interest
 * change. A bond that is repaid keeps its row, with no face, until the next month end.
 */
export interface Holdings {
  readonly ids: readonly string[];
  readonly terms: readonly BondTerms[];
  readonly periods: readonly (CouponPeriod | null)[];
  readonly face: readonly number[];
  /** Each period's fields, side by side for the daily loop. `start` is 0 unless the day count is 30/360. */
  readonly start: readonly Day[];
  readonly end: readonly Day[];
  readonly rate: readonly number[];
  readonly clean: readonly number[];
  readonly accrued: readonly number[];
  readonly pricedOn: readonly Day[];
  readonly position: readonly number[];
}

const NEVER = 1_000_000;

const startOf = ({ terms, period }: BondHolding): Day => (period && terms.dayCount === '30/360' ? period.start : 0);
const endOf = ({ period, face }: BondHolding): Day => (period && face > 0 ? period.end : NEVER);

export function holdingsOf(bondHoldings: readonly BondHolding[]): Holdings {
  const column = <Value>(of: (holding: BondHolding) => Value): Value[] => bondHoldings.map(of);
  return {
    ids: column(({ id }) => id),
    terms: column(({ terms }) => terms),
    periods: column(({ period }) => period ?? null),
    face: column(({ face }) => face),
    start: column(startOf),
    end: column(endOf),
    rate: column(({ period }) => period?.rate ?? 0),
    clean: column(({ clean }) => clean),
    accrued: column(({ accrued }) => accrued),
    pricedOn: column(({ pricedOn }) => pricedOn),
    position: column(({ position }) => position),
  };
}

export function bondHoldingsOf(holdings: Holdings): BondHolding[] {
  return holdings.ids.map((_, at) => bondHoldingAt(holdings, at)).filter(({ face }) => face > 0);
}

function bondHoldingAt(holdings: Holdings, at: number): BondHolding {
  const [id, terms] = [holdings.ids[at], holdings.terms[at]];
  if (id === undefined || !terms) throw new RangeError(`There is no holding ${at}`);
  return {
    id,
    face: holdings.face[at] ?? 0,
    terms,
    period: holdings.periods[at] ?? undefined,
    clean: holdings.clean[at] ?? 0,
    accrued: holdings.accrued[at] ?? 0,
    pricedOn: holdings.pricedOn[at] ?? 0,
    position: holdings.position[at] ?? 0,
  };
}

export function valueOfHoldings({ face, clean, accrued }: Holdings): number {
  let total = 0;
  for (let at = 0; at < face.length; at++) total += ((face[at] ?? 0) * ((clean[at] ?? 0) + (accrued[at] ?? 0))) / 100;
  return total;
}

/** Takes the bonds through their payments, from one index day to the next. `changedBonds` are those with a dated record. */
export function settled(
  today: DayContext,
  after: Day,
  held: Holdings,
  changedBonds: readonly string[],
): { holdings: Holdings; payments: Payment[] } {
  const due = new Set(
    changedBonds
      .map((id) => placeAmong(held.ids, id, (each) => each))
      .filter((at, nth) => held.ids[at] === changedBonds[nth]),
  );
  for (let at = 0; at < held.end.length; at++) if ((held.end[at] ?? NEVER) <= today.day) due.add(at);
  const payments: Payment[] = [];
  if (due.size === 0) return { holdings: held, payments };

  const next = {
    terms: [...held.terms],
    periods: [...held.periods],
    face: [...held.face],
    start: [...held.start],
    end: [...held.end],
    rate: [...held.rate],
  };
  for (const at of [...due].sort((a, b) => a - b)) {
    const holding = afterPayments(today, after, bondHoldingAt(held, at), payments);
    next.terms[at] = holding.terms;
    next.periods[at] = holding.period ?? null;
    next.face[at] = holding.face;
    next.start[at] = startOf(holding);
    next.end[at] = endOf(holding);
    next.rate[at] = holding.period?.rate ?? 0;
  }
  return { holdings: { ...held, ...next }, payments };
}

/** At the day's accrued interest and prices. A bond without a newer price keeps the one that it has. */
export function repriced({ facts, day }: DayContext, held: Holdings): Holdings {
  const prices = facts.panel(held.ids).on(day);
  const [clean, accrued, pricedOn, position] = [
    [...held.clean],
    [...held.accrued],
    [...held.pricedOn],
    [...held.position],
  ];
  const daysSince = new Map<Day, number>();
  for (let at = 0; at < clean.length; at++) {
    if (held.face[at] === 0) continue;
    const start = held.start[at] ?? 0;
    if (start === 0) accrued[at] = accruedOf(bondHoldingAt(held, at), day);
    else {
      let days = daysSince.get(start);
      if (days === undefined) daysSince.set(start, (days = start < day ? days360(start, day) : 0));
      accrued[at] = ((held.rate[at] ?? 0) * days) / 360;
    }
    const dated = prices.days[at] ?? NaN;
    if (!(dated > (pricedOn[at] ?? 0))) continue;
    const value = prices.values[at] ?? NaN;
    if (!(value > 0)) requirePositivePrice({ series: held.ids[at] ?? '', day: dated, value });
    clean[at] = value;
    pricedOn[at] = dated;
    position[at] = prices.positions[at] ?? 0;
  }
  return { ...held, clean, accrued, pricedOn, position };
}

function accruedOf({ terms, period }: BondHolding, day: Day): number {
  return period ? accruedInterest(terms, period, day) : 0;
}
