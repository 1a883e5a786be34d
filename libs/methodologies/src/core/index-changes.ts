import type { Day } from '@plumbline/calendar';
import type { Weight } from './results';

export const UPDATE_KINDS = ['rebalance', 'reconstitution', 'maintenance', 'daily'] as const;

/** The days of one update, from the rulebook's table. Everything happens after the close. */
export interface KeyDates {
  readonly kind: (typeof UPDATE_KINDS)[number];
  readonly reference: Day;
  readonly announcement?: Day;
  readonly proForma?: Day;
  readonly effective: Day;
}

export interface Target {
  readonly id: string;
  readonly weight: number;
}

export interface RebalanceDecision {
  readonly type: 'decided';
  readonly ticker: string;
  readonly dates: KeyDates;
  /** As fixed on the reference date, by id. */
  readonly targets: readonly Target[];
  readonly additions: readonly string[];
  readonly deletions: readonly string[];
  /** One way: half the sum of the changes in weight, at the reference date's prices. */
  readonly turnover: number;
  /** Securities that were left out only for want of a price on the reference date. */
  readonly unpriced: readonly string[];
}

export interface RebalanceEffect {
  readonly type: 'effective';
  readonly ticker: string;
  /** The reference date of the decision that took effect. */
  readonly reference: Day;
}

export interface DivisorChange {
  readonly type: 'divisor';
  readonly cause: string;
  /** The security whose corporate event caused it, and where that became known. */
  readonly id?: string;
  readonly position?: number;
  readonly before: number;
  readonly after: number;
}

/** What a day decides or changes, besides its levels. Notices are published with them. */
export type IndexChange = RebalanceDecision | RebalanceEffect | DivisorChange;

/** `held` may leave out cash, and so may `targets`. */
export function rebalanceDecision(
  about: Pick<RebalanceDecision, 'ticker' | 'dates' | 'targets' | 'unpriced'>,
  held: readonly Weight[],
): RebalanceDecision {
  const before = new Map(held.map(({ id, weight }) => [id, weight]));
  const after = new Set(about.targets.map(({ id }) => id));
  const leavers = held.filter(({ id }) => !after.has(id));
  const bought = about.targets.reduce((sum, { id, weight }) => sum + Math.max(weight - (before.get(id) ?? 0), 0), 0);
  // What is bought equals what is sold, cash included. With no target, everything held is sold into cash.
  const turnover = after.size > 0 ? bought : leavers.reduce((sum, { weight }) => sum + weight, 0);
  return {
    type: 'decided',
    ...about,
    additions: [...after].filter((id) => !before.has(id)),
    deletions: leavers.map(({ id }) => id),
    turnover,
  };
}
