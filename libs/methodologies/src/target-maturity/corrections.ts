import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  flagsCashOnly: {
    since: 2,
    description: 'An index that holds only cash, as no bond is eligible, is flagged. Revision 1 does not flag it.',
  },
} satisfies Record<string, Correction>;
