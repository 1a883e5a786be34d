import { compareText } from '@plumbline/refusal';
import { sum } from './capping';
import type { Target } from './index-changes';
import type { Weight } from './results';

export const HOLDINGS_OVERRIDE_KINDS = ['exclude', 'include', 'weights'] as const;

/** A committee's change of constituents or weights, made after a day's close. */
export interface HoldingsOverride {
  readonly kind: (typeof HOLDINGS_OVERRIDE_KINDS)[number];
  readonly ticker: string;
  /** A security that is included with no weight takes the one that its size would give it. */
  readonly targets: readonly { readonly id: string; readonly weight?: number }[];
}

/** The weights after a change. Holdings that it does not name keep their weights relative to each other. */
export function weightsAfterOverride(
  held: readonly Weight[],
  { kind, targets }: HoldingsOverride,
  naturalWeight: (id: string) => number,
): Target[] {
  const named = new Set(targets.map(({ id }) => id));
  const set = kind === 'exclude' ? [] : targets.map(({ id, weight }) => ({ id, weight: weight ?? naturalWeight(id) }));
  const others = kind === 'weights' ? [] : held.filter(({ id, weight }) => !named.has(id) && weight > 0);
  const scale = (1 - sum(set.map(({ weight }) => weight))) / sum(others.map(({ weight }) => weight));
  return [...set, ...others.map(({ id, weight }) => ({ id, weight: weight * scale }))]
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => compareText(a.id, b.id));
}

export function isExcluded({ kind, targets }: HoldingsOverride, id: string): boolean {
  return kind === 'exclude' && targets.some((target) => target.id === id);
}

/** The weight that a change gives the one holding of a volatility index. */
export function exposureIn({ targets }: HoldingsOverride, series: string): number {
  return targets.find(({ id }) => id === series)?.weight ?? 0;
}
