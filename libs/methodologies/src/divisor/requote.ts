import type { DayContext, IndexContext } from '../core/context';
import { SAME_DAY_REQUOTE } from '../core/corrections';
import { majorCurrency, unitSize } from '../core/quote-units';
import { hasCorrection, revisionOf } from '../core/revisions';
import { ExchangeRates } from './currency';
import type { Holding } from './holding';

/** A holding in the new quote unit of a row that is dated since its price. Its value does not change. */
export function inNewQuoteUnit({ facts, day, definition }: DayContext, holding: Holding): Holding {
  if (!hasCorrection(definition, SAME_DAY_REQUOTE) || !facts.requoted.has(holding.id)) return holding;
  const currency = facts.equities.of(holding.id, holding.pricedOn, day).at(-1)?.currency ?? holding.currency;
  if (currency === holding.currency || majorCurrency(currency) !== majorCurrency(holding.currency)) return holding;
  const ratio = unitSize(holding.currency) / unitSize(currency);
  return { ...holding, currency, price: holding.price * ratio, fx: holding.fx / ratio };
}

/** For a change of revision: the holdings at the same prices, in the units that the new revision reads their rows in. */
export function withUnitsReadAnew(
  today: DayContext,
  before: IndexContext,
  holdings: readonly Holding[],
  rates: ExchangeRates,
): readonly Holding[] {
  if (revisionOf(before.definition) === revisionOf(today.definition)) return holdings;
  const read = holdings.map((holding) => {
    const currency = today.facts.equities.on(holding.id, holding.pricedOn)?.currency ?? holding.currency;
    return currency === holding.currency ? holding : { ...holding, currency, fx: rates.of(currency) };
  });
  return read.some((holding, at) => holding !== holdings[at]) ? read : holdings;
}
