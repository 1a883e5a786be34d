import type { Governance } from '@plumbline/methodologies';

export type Tolerances = Required<NonNullable<Governance['tolerances']>> & { readonly price: number };

/** A definition's tolerances, with the defaults. One that has widened `moveTolerance` widens those for prices with it. */
export function tolerancesOf({ moveTolerance: price, tolerances = {} }: Governance): Tolerances {
  const half = Math.min(price, Math.max(0.1, price / 2));
  return {
    price,
    level: Math.max(0.2, price),
    fx: half,
    tick: Math.max(0.1, half),
    exitPrice: Math.max(0.3, price),
    event: Math.max(0.1, half),
    ratePoints: 2,
    volatilityMultiple: 3,
    factorMultiple: 2,
    staleCloses: 6,
    ...tolerances,
  };
}

/** How many calendar days the checks look back: room for a run of stale prices, and for the changes before it. */
export function lookBackOf({ staleCloses }: Tolerances): number {
  return Math.max(4 * staleCloses + 20, 45);
}

/** The margin keeps a move of exactly the tolerance inside it. A move that is not a number is beyond any. */
export function isBeyond(move: number, tolerance: number): boolean {
  return !(Math.abs(move) <= tolerance + 1e-12);
}
