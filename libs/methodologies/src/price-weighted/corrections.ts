import { MINOR_UNITS, SAME_DAY_REQUOTE } from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  minorUnits: MINOR_UNITS,
  sameDayRequote: SAME_DAY_REQUOTE,
} satisfies Record<string, Correction>;
