import type { DecisionKind } from './decision-kind';

export interface RebalanceTerms {
  readonly kind: 'rebalance';
  readonly date: string;
  readonly reference: string;
  /** Names the weights that were approved. */
  readonly digest: string;
}

export const rebalance: DecisionKind<RebalanceTerms> = {
  describe: ({ date, reference }) => `that the update fixed on ${reference} takes effect after the close of ${date}`,
  discretion: () => undefined,
  flag: () => undefined,
  // The rules make the update. Its approval only lets the day be published.
  firstAffectedDay: () => Infinity,
  effect: {
    on: 'rules',
    apply: ({ approvedRebalances }, { reference, digest }) => ({
      approvedRebalances: [...approvedRebalances, { reference, digest }],
    }),
  },
};
