import {
  CLOSED_VOCABULARIES,
  MINOR_UNITS,
  NAME_SPELLINGS,
  SAME_DAY_REQUOTE,
  SHARES_FOLLOW_SPLITS,
} from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  minorUnits: MINOR_UNITS,
  sameDayRequote: SAME_DAY_REQUOTE,
  closedVocabularies: CLOSED_VOCABULARIES,
  nameSpellings: NAME_SPELLINGS,
  sharesFollowSplits: SHARES_FOLLOW_SPLITS,
} satisfies Record<string, Correction>;
