import type { Day } from '@plumbline/calendar';
import type { PublicationHold } from '@plumbline/engine';

export const INDEX_STATES = ['up-to-date', 'due', 'waiting', 'stopped', 'ended'] as const;

/** What stands between an index and its next level. */
export interface PublicationReadiness {
  readonly state: (typeof INDEX_STATES)[number];
  readonly next?: Day;
  readonly reason: string;
  readonly holds?: readonly PublicationHold[];
}
