import { yearOf } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { hasCorrection } from '../core/revisions';
import { corrections } from './corrections';
import type { Holdings } from './holdings';

/** What tells an index that had no bond to take from one whose bonds have been repaid. */
export interface Selection {
  readonly year: number;
  /** The last rebalance left it no bond. Never set in revision 1, whose stored states must stay as they are. */
  readonly isSelectionEmpty?: true;
}

export function withEmptySelectionMarked<Rebalanced extends Selection & { readonly holdings: Holdings }>(
  { definition }: DayContext,
  portfolio: Rebalanced,
): Rebalanced {
  return hasCorrection(definition, corrections.flagsCashOnly) && !hasBonds(portfolio.holdings)
    ? { ...portfolio, isSelectionEmpty: true }
    : portfolio;
}

/** An index is meant to turn into cash in its maturing year, so that is flagged only if it had no bond to start with. */
export function flagCashOnly({ definition, day, trace }: DayContext, selection: Selection, holdings: Holdings): void {
  if (hasBonds(holdings) || !hasCorrection(definition, corrections.flagsCashOnly)) return;
  if (selection.isSelectionEmpty || yearOf(day) < selection.year)
    trace.flag('cash only', 'The index has no eligible bond, so it holds only cash.');
}

function hasBonds({ face }: Holdings): boolean {
  return face.some((amount) => amount > 0);
}
