import { Refusal } from '@plumbline/refusal';

/** EventStoreDB's limit. Every log keeps to it, so that what works on one works on all. */
export const MAX_APPEND_BYTES = 1024 * 1024;

export const BYTES_PER_READ = 8 * 1024 * 1024;

export interface NewEvent {
  readonly id: string;
  readonly type: string;
  /** Canonical JSON. It comes back byte for byte. */
  readonly text: string;
}

export interface StoredEvent extends NewEvent {
  /** The event's rank in the whole log: 1, 2, 3… with no gaps. */
  readonly position: number;
  readonly stream: string;
  /** The event's rank in its stream, from 1. */
  readonly streamVersion: number;
}

/** An event that may lack its text. */
export type EventHeader = Omit<StoredEvent, 'text'> & { readonly text?: string | null };

export interface HeadersRange extends ReadRange {
  /** The one stream whose texts are wanted. */
  readonly textsOf: string;
}

/** A read returns at least one event if there is one, and may return fewer than `limit` to bound its size. */
export interface ReadRange {
  readonly after: number;
  readonly limit: number;
}

/** The port that every store of events implements. */
export abstract class EventLog {
  /**
   * Appends all the events or none, durably, and returns the position of the last. `expectedVersion` is the number of
   * events that the stream holds. Repeating an append with the same event ids returns its first answer.
   */
  abstract append(stream: string, expectedVersion: number, events: readonly NewEvent[]): Promise<number>;

  /** Events after a position. Once a position has been read, no earlier one can still appear. */
  abstract readAll(range: ReadRange): Promise<StoredEvent[]>;

  /** A stream's events after a stream version. */
  abstract readStream(stream: string, range: ReadRange): Promise<StoredEvent[]>;

  /** Like `readAll`, for a reader that needs few texts. */
  readHeaders(range: HeadersRange): Promise<EventHeader[]> {
    return this.readAll(range);
  }

  /** The first event of each of these streams that has one, in any order. The caller bounds their size. */
  async readFirstOf(streams: readonly string[]): Promise<StoredEvent[]> {
    const events: StoredEvent[] = [];
    for (const stream of streams) events.push(...(await this.readStream(stream, { after: 0, limit: 1 })));
    return events;
  }

  /** The last position, or 0. */
  abstract head(): Promise<number>;

  /** Lets go of any connections of its own. */
  close(): Promise<void> {
    return Promise.resolve();
  }
}

export class VersionConflict extends Refusal {
  constructor(stream: string, expectedVersion: number) {
    super('conflict', `another command changed ${stream} after its version ${expectedVersion} was read; try again`);
  }
}

/** As EventStoreDB counts it. */
export function appendSizeOf(events: readonly NewEvent[]): number {
  return events.reduce((total, { type, text }) => total + Buffer.byteLength(text) + 2 * type.length, 0);
}

export function checkAppendSize(events: readonly NewEvent[]): void {
  if (events.length === 0) throw new RangeError('An append needs an event');
  const bytes = appendSizeOf(events);
  if (bytes > MAX_APPEND_BYTES) {
    throw new Refusal('too-large', `one command may record at most ${MAX_APPEND_BYTES} bytes at once, not ${bytes}`);
  }
}
