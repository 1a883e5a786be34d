import type { Day } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { placeAmong } from '../core/dated';
import { adjustedPrice, lessPayment } from '../core/price-adjustments';
import type { CorporateEvent } from '../core/securities';
import type { Watch } from '../core/watch';
import { ExchangeRates } from './currency';
import type { Treatment } from './divisor-method';
import { type Holding, newHolding, repriced, valueOf, withShares } from './holding';
import { inNewQuoteUnit } from './requote';

type SpinOff = CorporateEvent & { readonly type: 'spin-off' };

/** One event, as it was applied to a holding before the open. */
export interface Adjustment {
  readonly event: CorporateEvent;
  readonly before: Holding;
  /** Absent if the security left. */
  readonly after?: Holding;
  /** The change in market value that the divisor must absorb. */
  readonly absorbed: number;
  /** An exit price's gain or loss against the last close, which shows in the level. */
  readonly gain: number;
}

export interface Opening {
  /** At the previous prices and FX rates, adjusted. By id. */
  readonly holdings: readonly Holding[];
  readonly adjustments: readonly Adjustment[];
}

/** Applies the events with an ex-date after the previous index day, up to and including this one. */
export function openDay(today: DayContext, previousDay: Day, held: readonly Holding[], treatment: Treatment): Opening {
  const events = today.facts.events.between(previousDay, today.day);
  if (events.length === 0) return { holdings: held, adjustments: [] };

  const holdings = [...held];
  const adjustments: Adjustment[] = [];
  for (const event of events) {
    const at = placeOf(holdings, event.id);
    const found = holdings[at];
    if (found?.id !== event.id) continue;
    const before = inNewQuoteUnit(today, found);
    const adjustment = treatment === 'one-share' ? withOneShare(today, before, event) : keepingValue(before, event);
    adjustments.push(adjustment);
    if (adjustment.after) holdings[at] = adjustment.after;
    else holdings.splice(at, 1);
    if (event.type === 'spin-off' && treatment === 'keep-value') addSpunOff(today, holdings, before, event);
  }
  return { holdings, adjustments };
}

function keepingValue(before: Holding, event: CorporateEvent): Adjustment {
  if (event.type === 'acquisition' || event.type === 'deletion') {
    const proceeds = valueOf({ ...before, price: event.price ?? before.price });
    return { event, before, absorbed: -proceeds, gain: proceeds - valueOf(before) };
  }
  const price = adjustedPrice(before.price, event);
  const growth = event.type === 'split' ? event.ratio : event.type === 'rights' && price > 0 ? before.price / price : 1;
  const after = event.type === 'dividend' ? before : withShares({ ...before, price }, before.shares * growth);
  return {
    event,
    before,
    after,
    absorbed: event.type === 'special-dividend' ? valueOf(after) - valueOf(before) : 0,
    gain: 0,
  };
}

function withOneShare(today: DayContext, before: Holding, event: CorporateEvent): Adjustment {
  if (event.type === 'acquisition' || event.type === 'deletion') return keepingValue(before, event);
  const price =
    event.type === 'spin-off'
      ? lessPayment(before.price, spunOffValue(today, before, event), event)
      : adjustedPrice(before.price, event);
  const after = { ...before, price };
  return { event, before, after, absorbed: valueOf(after) - valueOf(before), gain: 0 };
}

/** What the new shares are worth on this day, for each of the parent's, in the parent's quote unit. */
function spunOffValue(today: DayContext, parent: Holding, { other, ratio }: SpinOff): number {
  const rates = new ExchangeRates(today);
  const child = newHolding(today, other, ratio, rates, parent.currency);
  return valueOf(child) / rates.of(parent.currency);
}

/** The new shares join with no value, so the divisor stays. They take their price at this day's close. */
function addSpunOff(today: DayContext, holdings: Holding[], parent: Holding, event: SpinOff): void {
  const shares = parent.shares * event.ratio;
  const at = placeOf(holdings, event.other);
  const held = holdings[at];
  if (held?.id === event.other) {
    holdings[at] = {
      ...held,
      shares: held.shares + shares,
      price: (held.price * held.shares) / (held.shares + shares),
    };
    return;
  }
  const currency = today.facts.equities.on(event.other, today.day)?.currency ?? parent.currency;
  holdings.splice(at, 0, {
    id: event.other,
    shares,
    price: 0,
    pricedOn: event.day - 1,
    position: event.position,
    currency,
    fx: 1,
  });
}

/** Values the opening holdings at the day's prices. */
export function closeDay(today: DayContext, { holdings, adjustments }: Opening, rates: ExchangeRates): Holding[] {
  const closed = holdings.map((holding) => repriced(today, holding, rates));
  if (today.watch) watchMoves(today.watch, { holdings, adjustments }, closed);
  // A parent's carried price still holds the business that it spun off, which must not be counted twice.
  for (const { event, before, after } of adjustments) {
    if (event.type !== 'spin-off' || after?.price !== before.price) continue;
    const at = placeOf(closed, event.id);
    const [parent, child] = [closed[at], closed[placeOf(closed, event.other)]];
    if (parent?.id !== event.id || child?.id !== event.other || parent.pricedOn >= event.day) continue;
    closed[at] = {
      ...parent,
      price: lessPayment(parent.price, (event.ratio * child.price * child.fx) / parent.fx, event),
    };
  }
  return closed;
}

/** What was paid out or spun off is added back, so that only a move that no event explains is heard of. */
function watchMoves(watch: Watch, { holdings, adjustments }: Opening, closed: readonly Holding[]): void {
  const paidOut = new Map<string, number>();
  for (const { event, before, after } of adjustments) {
    watch.adjusted(event, before.price);
    const child =
      event.type === 'spin-off' && after?.price === before.price ? closed[placeOf(closed, event.other)] : undefined;
    const spunOff = child && event.type === 'spin-off' ? (event.ratio * child.price * child.fx) / before.fx : 0;
    paidOut.set(event.id, (paidOut.get(event.id) ?? 0) + spunOff + (event.type === 'dividend' ? event.amount : 0));
  }
  holdings.forEach(({ id, price, pricedOn, currency, fx }, at) => {
    const now = closed[at];
    if (!now || price === 0 || now.pricedOn === pricedOn) return;
    const isRequoted = now.currency !== currency;
    watch.moved({
      from: isRequoted ? (price * fx) / now.fx : price,
      close: { series: id, day: now.pricedOn, value: now.price, position: now.position },
      paidOut: paidOut.get(id),
      fxRatio: isRequoted ? 1 : now.fx / fx,
    });
  });
}

function placeOf(holdings: readonly Holding[], id: string): number {
  return placeAmong(holdings, id, (holding) => holding.id);
}
