import { randomUUID } from 'node:crypto';
import { Refusal } from '@plumbline/refusal';
import { canonicalJson } from './canonical-json';
import { Clock, SystemClock } from './clock';
import type { EventType, LoggedEvent, Origin, UncommittedEvent } from './event';
import type { EventHeader, EventLog, StoredEvent } from './event-log';
import { type Envelope, EventReader } from './event-reader';

const EVENTS_PER_READ = 500;
const HEADERS_PER_READ = 10_000;

/** Typed events over a log. */
export class EventStore extends EventReader {
  constructor(
    readonly log: EventLog,
    types: readonly EventType[],
    private readonly clock: Clock = new SystemClock(),
  ) {
    super(types);
  }

  /** Returns the position of the last event. */
  async append(
    stream: string,
    expectedVersion: number,
    uncommitted: readonly UncommittedEvent[],
    origin: Origin,
  ): Promise<number> {
    const { actor, cause } = origin;
    const time = this.clock.now().toISOString();
    const events = uncommitted.map(({ type, data }, offset) => {
      const id = randomUUID();
      const versions = { streamVersion: expectedVersion + offset + 1, schemaVersion: this.typeNamed(type).version };
      const envelope: Envelope = { id, type, stream, ...versions, time, actor, cause, data };
      return { id, type, text: canonicalJson(envelope) };
    });
    return await this.log.append(stream, expectedVersion, events);
  }

  /** For events that mean nothing without the last of them. They go in one append if they fit, else one by one. */
  async appendLarge(
    stream: string,
    expectedVersion: number,
    uncommitted: readonly UncommittedEvent[],
    origin: Origin,
  ): Promise<number> {
    try {
      return await this.append(stream, expectedVersion, uncommitted, origin);
    } catch (error) {
      if (!(error instanceof Refusal && error.kind === 'too-large')) throw error;
    }
    let position = 0;
    for (const [offset, event] of uncommitted.entries())
      position = await this.append(stream, expectedVersion + offset, [event], origin);
    return position;
  }

  async *readStream(
    stream: string,
    afterVersion: number = 0,
    throughVersion: number = Infinity,
  ): AsyncGenerator<LoggedEvent> {
    for (let after = afterVersion; after < throughVersion;) {
      const stored = await this.log.readStream(stream, {
        after,
        limit: Math.min(EVENTS_PER_READ, throughVersion - after),
      });
      if (stored.length === 0) return;
      for (const event of stored) yield this.decode(event);
      after += stored.length;
    }
  }

  async at(position: number): Promise<LoggedEvent | undefined> {
    const [stored] = await this.log.readAll({ after: position - 1, limit: 1 });
    return stored?.position === position ? this.decode(stored) : undefined;
  }

  /** A stream's events up to a position, all at once. */
  async wholeStream(stream: string, knownAt?: number): Promise<LoggedEvent[]> {
    return (await this.storedStream(stream, knownAt)).map((event) => this.decode(event));
  }

  async storedStream(stream: string, knownAt: number = Infinity): Promise<StoredEvent[]> {
    const events: StoredEvent[] = [];
    for (;;) {
      const stored = await this.log.readStream(stream, {
        after: events.at(-1)?.streamVersion ?? 0,
        limit: EVENTS_PER_READ,
      });
      events.push(...stored.filter(({ position }) => position <= knownAt));
      if ((stored.at(-1)?.position ?? Infinity) >= knownAt) return events;
    }
  }

  /** The log's events after one position and up to another, as they are stored. */
  async *storedBetween(after: number, through: number): AsyncGenerator<StoredEvent> {
    for (let last = after; last < through;) {
      const stored = await this.log.readAll({ after: last, limit: Math.min(EVENTS_PER_READ, through - last) });
      yield* stored.filter(({ position }) => position <= through);
      last = stored.at(-1)?.position ?? through;
    }
  }

  /** The same with the texts of one stream alone, many at a time. */
  async *headersBetween(after: number, through: number, textsOf: string): AsyncGenerator<EventHeader[]> {
    for (let last = after; last < through;) {
      const headers = await this.log.readHeaders({
        after: last,
        limit: Math.min(HEADERS_PER_READ, through - last),
        textsOf,
      });
      yield headers.filter(({ position }) => position <= through);
      last = headers.at(-1)?.position ?? through;
    }
  }

  decode({ position, stream, streamVersion, text }: StoredEvent): LoggedEvent {
    return { ...this.decodeText(position, text), stream, streamVersion };
  }
}
