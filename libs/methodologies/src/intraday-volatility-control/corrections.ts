import { UNDERLYING_EVENTS } from '../core/corrections';
import type { Correction } from '../core/revisions';

/** All that differs between this methodology's revisions. */
export const corrections = {
  underlyingEvents: UNDERLYING_EVENTS,
} satisfies Record<string, Correction>;
