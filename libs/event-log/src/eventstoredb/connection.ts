import { setTimeout as sleep } from 'node:timers/promises';
import {
  AccessDeniedError,
  type AllStreamRecordedEvent,
  type EventData,
  EventStoreDBClient,
  MaxAppendSizeExceededError,
  NO_STREAM,
  type Position,
  type RecordedEvent,
  START,
  StreamDeletedError,
  type StreamingRead,
  StreamNotFoundError,
  WrongExpectedVersionError,
} from '@eventstore/db-client';
import { messageOf, Refusal } from '@plumbline/refusal';
import { SerialQueue } from '../concurrency';

export interface Patience {
  /** How long an append, or the next event of a read, may take. */
  readonly silenceMs: number;
  /** The wait before each further try. */
  readonly retriesMs: readonly number[];
}

const PATIENCE: Patience = { silenceMs: 15_000, retriesMs: [50, 250, 1000, 2000, 4000] };
const FINAL_ERRORS = [AccessDeniedError, MaxAppendSizeExceededError, StreamDeletedError];
/** A follower may not have an append that the leader has acknowledged. */
const LEADER = { requiresLeader: true };

/** The client, with what it lacks: deadlines and retries. */
export class Connection {
  private reader: EventStoreDBClient;
  private writer: EventStoreDBClient;
  private readonly appends = new SerialQueue();

  constructor(
    private readonly url: string,
    private readonly patience: Patience = PATIENCE,
  ) {
    this.reader = clientOf(url);
    this.writer = clientOf(url);
  }

  /**
   * False if the stream is at another version. A retry is safe, as it has the same ids and an explicit revision.
   * Appends take turns: when a connection drops under several, the client throws where nothing can catch it.
   */
  append(stream: string, expectedVersion: number, events: EventData[]): Promise<boolean> {
    const expectedRevision = expectedVersion === 0 ? NO_STREAM : BigInt(expectedVersion - 1);
    const attempt = async (): Promise<boolean> => {
      try {
        return (await this.inTime(this.writer.appendToStream(stream, events, { ...LEADER, expectedRevision }))).success;
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return false;
        // A client keeps its first failure to learn the server's features for good.
        await this.writer.dispose();
        this.writer = clientOf(this.url);
        throw error;
      }
    };
    return this.appends.run(() => this.persistently(attempt));
  }

  /** Records of $all from a position, which is included. `isLast` ends the read early. */
  readAll(
    from: Position | undefined,
    maxCount: number,
    isLast: (record: AllStreamRecordedEvent) => boolean,
  ): Promise<AllStreamRecordedEvent[]> {
    const options = { ...LEADER, fromPosition: from ?? START, maxCount } as const;
    return this.persistently(() => this.collect(this.reader.readAll(options), isLast));
  }

  readStream(stream: string, afterVersion: number, maxCount: number): Promise<RecordedEvent[]> {
    const options = { ...LEADER, fromRevision: BigInt(afterVersion), maxCount };
    return this.persistently(() => this.collect(this.reader.readStream(stream, options), () => false));
  }

  async close(): Promise<void> {
    await this.appends.idle();
    await this.writer.dispose();
  }

  private async collect<Record>(
    read: StreamingRead<{ event?: Record }>,
    isLast: (record: Record) => boolean,
  ): Promise<Record[]> {
    const records: Record[] = [];
    const watchdog = setTimeout(() => read.destroy(this.silence()), this.patience.silenceMs);
    // It may fail again after it has been left.
    read.on('error', () => undefined);
    try {
      for await (const { event } of read.iterator({ destroyOnReturn: false }) as AsyncIterable<{ event?: Record }>) {
        watchdog.refresh();
        if (!event) continue;
        records.push(event);
        if (isLast(event)) break;
      }
      return records;
    } catch (error) {
      if (error instanceof StreamNotFoundError) return [];
      this.reader = clientOf(this.url);
      throw error;
    } finally {
      clearTimeout(watchdog);
      // The client holds on to a read until it has been drained.
      read
        .resume()
        .cancel()
        .catch(() => undefined);
    }
  }

  private inTime<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(this.silence()), this.patience.silenceMs);
      void work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  private async persistently<Result>(attempt: () => Promise<Result>): Promise<Result> {
    for (let failures = 0; ; failures++) {
      try {
        return await attempt();
      } catch (error) {
        const wait = FINAL_ERRORS.some((type) => error instanceof type) ? undefined : this.patience.retriesMs[failures];
        if (wait === undefined) throw new Refusal('unavailable', `EventStoreDB cannot be used: ${causeOf(error)}`);
        await sleep(wait);
      }
    }
  }

  private silence(): Error {
    return new Error(`it did not answer within ${this.patience.silenceMs / 1000} seconds`);
  }
}

function causeOf(error: unknown): string {
  if (error instanceof MaxAppendSizeExceededError) return 'its MaxAppendSize must be at least 1 MiB';
  // Failures of a batch append come with a type and no message.
  return messageOf(error) || ((error as { type?: string }).type ?? 'it gave no reason');
}

function clientOf(url: string): EventStoreDBClient {
  try {
    return EventStoreDBClient.connectionString(url);
  } catch {
    // The client's own message quotes the string, and so its password.
    throw new Refusal('invalid', 'EVENTSTOREDB_URL is not a connection string, or names a file that cannot be read');
  }
}
