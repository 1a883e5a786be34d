import type { EntityManager } from 'typeorm';
import type { LoggedEvent } from '../event';
import type { EventStore } from '../event-store';

export interface ProjectionContext {
  /** The transaction that also moves the checkpoint. */
  readonly db: EntityManager;
  readonly store: EventStore;
}

/** Turns events into rows. The rows must depend on the events alone, and not on how they were batched. */
export interface Projection {
  readonly name: string;
  /** Raise it when the same events should give other rows. The read models are then rebuilt at the next start. */
  readonly version: number;
  apply(events: readonly LoggedEvent[], context: ProjectionContext): Promise<void>;
}
