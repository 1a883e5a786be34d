import { type FactSheet, KnownFacts, ResolvedRules } from '@plumbline/engine';
import type { Definition } from '@plumbline/methodologies';
import { describePlace, type Place } from '@plumbline/refusal';

interface Located {
  readonly series: string;
  readonly date: string;
  readonly origin: number;
  readonly place: Place;
  readonly message: string;
}

export interface LargeMove extends Located {
  readonly kind: 'move';
  readonly from: number;
  readonly to: number;
  /** As a fraction, after allowing for the security's events. */
  readonly move: number;
}

/** Something that may be real, and so refuses nothing by itself. */
export type PriceWarning = LargeMove | (Located & { readonly kind: 'insisted' });

/** The default of `moveTolerance`. The margin keeps a move of exactly that inside it. */
export const LARGE_MOVE = 0.2 + 1e-12;

/** A rate in percent is seldom above this, and can double from one day to the next. */
const HIGHEST_USUAL_RATE = 10;

/** A rate that changes by this multiple is more likely to be in another unit. */
const SLIP_OF_UNIT = 10;

/**
 * Leaves out the moves that are ordinary for their series, as the definitions read it. `unread` says what becomes of a
 * series that none of them reads: an import cannot know that nobody will.
 */
export function unusualAmong(
  warnings: readonly PriceWarning[],
  definitions: readonly Definition[],
  sheet: FactSheet,
  unread: 'warn' | 'ignore',
): PriceWarning[] {
  if (warnings.length === 0) return [];
  const tolerances = new Map<string, number>();
  const rates = new Set<string>();
  for (const definition of definitions) {
    const [{ inputs }] = new ResolvedRules({ definition }, sheet).periods;
    for (const name of inputs.prices)
      tolerances.set(name, Math.min(tolerances.get(name) ?? Infinity, definition.governance.moveTolerance));
    for (const name of inputs.rates ?? []) rates.add(name);
  }
  const { equities, bonds } = new KnownFacts(sheet);
  const isUnusual = ({ series, from, to, move }: LargeMove): boolean => {
    const tolerance = tolerances.get(series);
    if (tolerance !== undefined) return Math.abs(move) > tolerance + 1e-12;
    if (equities.of(series).length + bonds.of(series).length > 0) return unread === 'warn';
    const [low, high] = [Math.min(from, to), Math.max(from, to)];
    return high > HIGHEST_USUAL_RATE && (rates.has(series) ? high >= SLIP_OF_UNIT * low : unread === 'warn');
  };
  return warnings
    .filter((warning) => warning.kind !== 'move' || isUnusual(warning))
    .sort((a, b) => a.origin - b.origin);
}

export function describeWarning({ place, message }: PriceWarning): string {
  return `${describePlace(place)}: ${message}`;
}
