import { type Day, FIRST_DAY } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { adjustedPrice } from '../core/price-adjustments';
import { indexUnitOf } from '../core/quote-units';
import { carryConstituent, nothingRecorded, requirePositivePrice } from '../core/readings';
import type { Recorded } from '../core/recorded';
import type { ExchangeRates } from './currency';

/** Index shares of one security, at its last price. `position` is where that price became known. */
export interface Holding extends Recorded {
  readonly id: string;
  readonly shares: number;
  /** In the quote unit, adjusted for the corporate events since `pricedOn`. */
  readonly price: number;
  readonly pricedOn: Day;
  readonly currency: string;
  /** The value of one quote unit in the index's currency. */
  readonly fx: number;
}

export function valueOf({ shares, price, fx }: Holding): number {
  return shares * price * fx;
}

export function marketValue(holdings: readonly Holding[]): number {
  let total = 0;
  for (const holding of holdings) total += valueOf(holding);
  return total;
}

/** A copy with other shares. Spelling the fields out keeps one object shape, which the daily loop needs for speed. */
export function withShares({ id, price, pricedOn, position, currency, fx }: Holding, shares: number): Holding {
  return { id, shares, price, pricedOn, position, currency, fx };
}

/** As many shares as are worth a value in the index's currency. */
export function withValue(holding: Holding, value: number): Holding {
  return withShares(holding, value / (holding.price * holding.fx));
}

/** A holding at the day's price and FX rate. Without a newer price, it keeps the one that it has. */
export function repriced({ facts, day }: DayContext, holding: Holding, rates: ExchangeRates): Holding {
  const { id, shares } = holding;
  const series = facts.series(id);
  const at = series.indexAt(day);
  const pricedOn = series.key(at);
  if (!(pricedOn > holding.pricedOn)) return withShares({ ...holding, fx: rates.of(holding.currency) }, shares);

  let price = series.value(at);
  if (!(price > 0)) requirePositivePrice({ series: id, day: pricedOn, value: price });
  if (pricedOn < day) price = facts.events.of(id, pricedOn, day).reduce(adjustedPrice, price);
  const mayBeRequoted = holding.pricedOn < FIRST_DAY || facts.requoted.has(id);
  const row = mayBeRequoted ? facts.equities.of(id, holding.pricedOn, pricedOn).at(-1) : undefined;
  const currency = row?.currency ?? holding.currency;
  return { id, shares, price, pricedOn: pricedOn | 0, position: series.position(at), currency, fx: rates.of(currency) };
}

/** A security that the index does not hold yet. `currency` is its quote unit if it has no reference data. */
export function newHolding(
  today: DayContext,
  id: string,
  shares: number,
  rates: ExchangeRates,
  currency: string = indexUnitOf(today.definition),
): Holding {
  if (today.facts.series(id).indexAt(today.day) < 0) throw nothingRecorded(today, id, today.day);
  const unpriced = {
    id: today.facts.series(id).name,
    shares,
    price: 0,
    pricedOn: FIRST_DAY - 1,
    position: 0,
    currency,
    fx: 1,
  };
  return repriced(today, unpriced, rates);
}

/** Flags each carried price, and stops the index at one that has been carried too long. */
export function checkCarried(today: DayContext, holdings: readonly Holding[]): void {
  for (const { id, pricedOn } of holdings) {
    if (pricedOn !== today.day) carryConstituent(today, { series: id, day: pricedOn });
  }
}
