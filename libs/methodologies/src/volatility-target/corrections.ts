import { UNDERLYING_EVENTS } from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  underlyingEvents: UNDERLYING_EVENTS,
  flagsStandIns: {
    since: 2,
    description:
      'A level that rests on a stand-in for the volatility or its adjustment factor is flagged. Revision 1 does not flag it.',
  },
} satisfies Record<string, Correction>;
