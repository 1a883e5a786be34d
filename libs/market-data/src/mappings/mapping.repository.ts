import { Injectable } from '@nestjs/common';
import { EventStore, Locks, type Origin, type UncommittedEvent } from '@plumbline/event-log';
import { MAPPINGS_STREAM } from './events';
import { foldMappings, type SavedMapping } from './mappings.aggregate';

@Injectable()
export class MappingRepository {
  constructor(
    private readonly store: EventStore,
    private readonly locks: Locks,
  ) {}

  async all(knownAt?: number): Promise<SavedMapping[]> {
    return foldMappings(await this.store.wholeStream(MAPPINGS_STREAM, knownAt));
  }

  /** Appends what `decide` gives, unless an earlier try of the command did. Returns the mappings before and after. */
  record(
    origin: Origin,
    decide: (all: readonly SavedMapping[]) => UncommittedEvent[],
  ): Promise<{ before: SavedMapping[]; after: SavedMapping[] }> {
    return this.locks.holding(MAPPINGS_STREAM, async () => {
      const events = await this.store.wholeStream(MAPPINGS_STREAM);
      const earlier = events.findIndex(({ cause }) => cause.id === origin.cause.id);
      if (earlier >= 0)
        return { before: foldMappings(events.slice(0, earlier)), after: foldMappings(events.slice(0, earlier + 1)) };
      const before = foldMappings(events);
      const decided = decide(before);
      if (decided.length > 0) await this.store.append(MAPPINGS_STREAM, events.length, decided, origin);
      return { before, after: await this.all() };
    });
  }
}
