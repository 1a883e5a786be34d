import type { HoldingsOverride } from '@plumbline/methodologies';
import type { DecisionKind } from './decision-kind';
import { ifAllowed, OVERRIDES_HOLDINGS } from './holdings-override';

export interface WeightsTerms extends HoldingsOverride {
  readonly kind: 'weights';
  readonly date: string;
}

export const weights: DecisionKind<WeightsTerms> = {
  ...OVERRIDES_HOLDINGS,
  describe: ({ date, ticker }) => `to set new weights for ${ticker} after the close of ${date}`,
  discretion: ifAllowed('weights', 'set weights'),
};
