import { type Day, isoDate } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { type KeyDates, rebalanceDecision, type Target } from '../core/index-changes';
import { renamedHoldings, type Renaming } from '../core/renames';
import { basketWeights, withHoldings } from './basket';
import { type Change, changesBy, changesWithRenames } from './changes';
import { closeDay, openDay } from './corporate-events';
import type { ExchangeRates } from './currency';
import type { Basket } from './divisor-method';
import type { Holding } from './holding';

/** An update that has been decided, and waits for the effective date of the month that ends on `month`. */
export type Pending = { readonly month: Day; readonly reference: Day } & (
  | { readonly holdings: readonly Holding[]; readonly changes: readonly Change[] }
  | { readonly members: readonly string[] }
);

/** The holdings in force, and how they came about. */
export interface Composition {
  readonly basket: Basket;
  /** The reference date of the last rebalance to take effect. */
  readonly selectedOn: Day;
  readonly changes: readonly Change[];
}

/** What a rebalance decides on its reference date. */
export interface Selection {
  readonly targets: readonly Target[];
  /** Index shares, fixed at the reference date's prices. */
  readonly holdings: readonly Holding[];
  readonly unpriced: readonly string[];
}

export function announceRebalance(
  today: DayContext,
  dates: KeyDates,
  { targets, unpriced }: Selection,
  held: readonly Holding[] = [],
): void {
  today.indexChanges.push(
    rebalanceDecision({ ticker: today.definition.id, dates, targets, unpriced }, basketWeights(held)),
  );
}

/** Returns the members of the investable universe on this day: those that the maintenance will keep. */
export function decideMaintenance(today: DayContext, dates: KeyDates, { holdings }: Basket): string[] {
  const { facts, day, definition } = today;
  const members = facts.equities.ids.filter((id) => facts.equities.on(id, day)?.member);
  const targets = basketWeights(among(members, holdings)).map(({ id, weight }) => ({ id, weight }));
  today.indexChanges.push(
    rebalanceDecision({ ticker: definition.id, dates, targets, unpriced: [] }, basketWeights(holdings)),
  );
  return members;
}

/** Pro-forma shares follow corporate events like the index's own. */
export function followed(today: DayContext, previousDay: Day, pending: Pending, rates: ExchangeRates): Pending {
  if ('members' in pending) return pending;
  const opening = openDay(today, previousDay, pending.holdings, 'keep-value');
  return {
    ...pending,
    holdings: closeDay(today, opening, rates),
    changes: [...pending.changes, ...changesBy(opening.adjustments)],
  };
}

export function renamedUpdate(pending: Pending, renaming: Renaming): Pending {
  if ('members' in pending) return { ...pending, members: pending.members.map((id) => renaming.ids.get(id) ?? id) };
  const { holdings, changes } = pending;
  return {
    ...pending,
    holdings: renamedHoldings(holdings, renaming),
    changes: changesWithRenames(changes, holdings, renaming),
  };
}

export function takeEffect(
  today: DayContext,
  { basket, selectedOn, changes }: Composition,
  pending: Pending,
): Composition {
  const { reference } = pending;
  today.indexChanges.push({ type: 'effective', ticker: today.definition.id, reference });
  if ('holdings' in pending) {
    return {
      basket: withHoldings(today, basket, pending.holdings, 'rebalance'),
      selectedOn: reference,
      changes: pending.changes,
    };
  }
  const kept = among(pending.members, basket.holdings);
  if (kept.length === basket.holdings.length) return { basket, selectedOn, changes };
  const what = `was removed by the maintenance, as it was not in the investable universe on ${isoDate(reference)}`;
  const removed = basket.holdings
    .filter((holding) => !kept.includes(holding))
    .map(({ id }) => ({ id, day: today.day, what }));
  return { basket: withHoldings(today, basket, kept, 'maintenance'), selectedOn, changes: [...changes, ...removed] };
}

function among(members: readonly string[], holdings: readonly Holding[]): Holding[] {
  const set = new Set(members);
  return holdings.filter(({ id }) => set.has(id));
}
