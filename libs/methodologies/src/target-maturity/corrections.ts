import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  closedVocabularies: {
    since: 2,
    description:
      'Features and countries are read in their usual spellings, and an unknown one stops the index. Revision 1 matches them letter for letter.',
  },
  issuerSpellings: {
    since: 2,
    description: "Two spellings of an issuer's name share one limit. Revision 1 takes them for two issuers.",
  },
  flagsCashOnly: {
    since: 2,
    description: 'An index that holds only cash, as no bond is eligible, is flagged. Revision 1 does not flag it.',
  },
  reinvestsByScheduledMonth: {
    since: 2,
    description:
      "A maturing index reinvests at June's update even if that is moved into July. Revision 1 goes by the day on which it takes effect.",
  },
} satisfies Record<string, Correction>;
