import { MINOR_UNITS, SAME_DAY_REQUOTE } from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  minorUnits: MINOR_UNITS,
  sameDayRequote: SAME_DAY_REQUOTE,
  sharesFollowSplits: {
    since: 2,
    description: "A row's shares in issue follow the splits dated after it. Revision 1 takes them as recorded.",
  },
} satisfies Record<string, Correction>;
