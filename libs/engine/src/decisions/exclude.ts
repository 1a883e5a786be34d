import type { HoldingsOverride } from '@plumbline/methodologies';
import type { DecisionKind } from './decision-kind';
import { ifAllowed, OVERRIDES_HOLDINGS } from './holdings-override';

export interface ExcludeTerms extends HoldingsOverride {
  readonly kind: 'exclude';
  readonly date: string;
}

export const exclude: DecisionKind<ExcludeTerms> = {
  ...OVERRIDES_HOLDINGS,
  describe: ({ date, targets }) => `to exclude ${targets.map(({ id }) => id).join(', ')} after the close of ${date}`,
  discretion: ifAllowed('exclude', 'remove a constituent'),
};
