import type { DecisionKind } from './decision-kind';

export interface RescindTerms {
  readonly kind: 'rescind';
  /** That of the decision which no longer stands. */
  readonly date: string;
  /** That decision's proposal. */
  readonly rescinded: string;
  /** Its kind or, if it is a rescission itself, the kind of the decision that began the chain. */
  readonly subject: string;
  /** For a declined restatement: the positions of the late facts that are taken in after all. */
  readonly takesIn?: readonly number[];
  /** For an approved one: those that its days go without again. */
  readonly setsAside?: readonly number[];
}

export const rescind: DecisionKind<RescindTerms> = {
  describe({ rescinded, takesIn, setsAside }) {
    const consequence = takesIn
      ? ', and to take in the late data'
      : setsAside
        ? ', and to leave the late data out'
        : '';
    return `to rescind its decision on ${rescinded}${consequence}`;
  },
  discretion: () => 'rescind a decision',
  // The levels are as if the decision had never been taken, and a restated one is flagged as such.
  flag: () => undefined,
  // By itself it changes no day. `firstDayAffectedBy` asks the decision that it rescinds.
  firstAffectedDay: () => Infinity,
  effect: { on: 'decision', proposal: ({ rescinded }) => rescinded },
};
