import type { DayContext } from '../core/context';
import { SHARES_FOLLOW_SPLITS } from '../core/corrections';
import { hasCorrection } from '../core/revisions';
import type { Equity } from '../core/securities';

/** A row's shares in issue on a day, adjusted for free float. */
export function floatAdjustedShares({ definition, facts, day }: DayContext, row: Equity): number {
  const events = hasCorrection(definition, SHARES_FOLLOW_SPLITS) ? facts.events.of(row.id, row.day, day) : [];
  return (
    events.reduce((shares, event) => (event.type === 'split' ? shares * event.ratio : shares), row.shares) * row.float
  );
}
