import type { HoldingsOverride } from '@plumbline/methodologies';
import type { DecisionKind } from './decision-kind';
import { ifAllowed, OVERRIDES_HOLDINGS } from './holdings-override';

export interface IncludeTerms extends HoldingsOverride {
  readonly kind: 'include';
  readonly date: string;
}

export const include: DecisionKind<IncludeTerms> = {
  ...OVERRIDES_HOLDINGS,
  describe: ({ date, targets }) => `to include ${targets.map(({ id }) => id).join(', ')} after the close of ${date}`,
  discretion: ifAllowed('include', 'add a constituent'),
};
