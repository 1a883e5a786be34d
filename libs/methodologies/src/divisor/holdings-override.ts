import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { type HoldingsOverride, isExcluded, weightsAfterOverride } from '../core/holdings-override';
import { IndexStopped } from '../core/index-stopped';
import { basketWeights, withHoldings } from './basket';
import { changesByDecision } from './changes';
import type { ExchangeRates } from './currency';
import { checkCarried, type Holding, marketValue, newHolding, withValue } from './holding';
import { floatAdjustedShares } from './shares-in-issue';
import type { Composition, Pending } from './updates';

/**
 * A committee's change. It lasts until the next rebalance, and an exclusion reaches one that is already decided.
 * The holdings keep their market value or, with `keepsShares`, those that it does not name keep their index shares.
 */
export function withHoldingsOverride(
  today: DayContext,
  { basket, selectedOn, changes, pending }: Composition & { readonly pending: readonly Pending[] },
  change: HoldingsOverride,
  rates: ExchangeRates,
  keepsShares: boolean = false,
): Composition & { pending: Pending[] } {
  const held = new Map(basket.holdings.map((holding) => [holding.id, holding]));
  const holdingOf = (id: string): Holding => held.get(id) ?? newHolding(today, id, 1, rates);
  const capitalisation = (id: string): number => {
    const row = today.facts.equities.on(id, today.day);
    const { price, fx } = holdingOf(id);
    return row ? floatAdjustedShares(today, row) * price * fx : 0;
  };
  const naturalWeight = (id: string): number => {
    if (capitalisation(id) === 0)
      throw new IndexStopped(`${id} has no capitalisation to take a weight from; give it a weight`);
    return (
      capitalisation(id) /
      sum([...new Set([...held.keys(), ...change.targets.map((target) => target.id)])].map(capitalisation))
    );
  };

  const weights = weightsAfterOverride(basketWeights(basket.holdings), change, naturalWeight);
  const unnamed = keepsShares && weights.find(({ id }) => !change.targets.some((target) => target.id === id));
  const value = unnamed ? marketValue([holdingOf(unnamed.id)]) / unnamed.weight : marketValue(basket.holdings);
  const holdings = weights.map(({ id, weight }) => {
    const holding = holdingOf(id);
    if (holding.price === 0) throw new IndexStopped(`${id} has no price yet, so it cannot be given a weight`);
    return withValue(holding, weight * value);
  });
  checkCarried(
    today,
    holdings.filter(({ id }) => !held.has(id)),
  );
  const made = changesByDecision(today.day, basket.holdings, holdings);
  return {
    basket: withHoldings(today, basket, holdings, 'decision'),
    selectedOn,
    changes: [...changes, ...made],
    pending: pending.map((update) => {
      if ('members' in update) return update;
      const kept = update.holdings.filter(({ id }) => !isExcluded(change, id));
      return {
        ...update,
        holdings: kept,
        changes: [...update.changes, ...changesByDecision(today.day, update.holdings, kept)],
      };
    }),
  };
}
