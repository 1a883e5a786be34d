import { MINOR_UNITS, SAME_DAY_REQUOTE } from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  minorUnits: MINOR_UNITS,
  sameDayRequote: SAME_DAY_REQUOTE,
  closedVocabularies: {
    since: 2,
    description:
      'Sizes and countries are read in their usual spellings, and an unknown one stops the index. Revision 1 matches them letter for letter.',
  },
  nameSpellings: {
    since: 2,
    description: 'Two spellings of a company or of a sector count as one. Revision 1 takes them for two.',
  },
  sharesFollowSplits: {
    since: 2,
    description: "A row's shares in issue follow the splits dated after it. Revision 1 takes them as recorded.",
  },
} satisfies Record<string, Correction>;
