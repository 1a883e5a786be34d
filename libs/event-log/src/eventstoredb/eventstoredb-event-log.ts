import { binaryEvent, type Position, type RecordedEvent } from '@eventstore/db-client';
import { Refusal } from '@plumbline/refusal';
import {
  checkAppendSize,
  EventLog,
  type NewEvent,
  type ReadRange,
  type StoredEvent,
  VersionConflict,
} from '../event-log';
import type { Database } from '../postgres/database';
import { Connection, type Patience } from './connection';
import { placeOf, type Rank, Ranks } from './ranks';
import type { EventStoreDbSettings } from './settings';

/** Room in a read of $all for records that are not ours. */
const STRANGERS = 20;

/** Each of our streams is one of EventStoreDB's. Events go as bytes, since the client would write JSON anew. */
export class EventStoreDbEventLog extends EventLog {
  private readonly connection: Connection;
  private readonly ranks: Ranks;
  private readonly prefix: string;

  constructor(database: Database, { url, prefix = 'plumbline' }: EventStoreDbSettings, patience?: Patience) {
    super();
    this.prefix = `${prefix}-`;
    this.connection = new Connection(url, patience);
    this.ranks = new Ranks(database, this.connection, this.prefix);
  }

  async append(stream: string, expectedVersion: number, events: readonly NewEvent[]): Promise<number> {
    checkAppendSize(events);
    const data = events.map(({ id, type, text }) => binaryEvent({ id, type, data: Buffer.from(text) }));
    if (await this.connection.append(this.prefix + stream, expectedVersion, data)) {
      await this.ranks.catchUp();
      const [last] = await this.ranks.within({ after: expectedVersion + events.length - 1, limit: 1 }, stream);
      if (!last) throw new Error(`EventStoreDB acknowledged an append to ${stream} that $all does not show`);
      if (last.id === events.at(-1)?.id) return last.position;
    }
    throw new VersionConflict(stream, expectedVersion);
  }

  async readAll(range: ReadRange): Promise<StoredEvent[]> {
    const ranks = await this.ranksWithin(range);
    const [first, last] = [ranks[0], ranks.at(-1)];
    if (!first || !last) return [];
    const isLast = ({ position }: { position: Position }): boolean => position.prepare >= BigInt(last.prepare);
    const records: RecordedEvent[] = [];
    for (let from: Position | undefined = placeOf(first); from;) {
      const page = await this.connection.readAll(from, ranks.length + STRANGERS, isLast);
      for (const record of page) if (record.streamId.startsWith(this.prefix)) records.push(record);
      const end = page.at(-1);
      from = end && page.length > 1 && !isLast(end) ? end.position : undefined;
    }
    return joined(ranks, records);
  }

  async readStream(stream: string, range: ReadRange): Promise<StoredEvent[]> {
    const ranks = await this.ranksWithin(range, stream);
    if (ranks.length === 0) return [];
    const events = joined(ranks, await this.connection.readStream(this.prefix + stream, range.after, ranks.length));
    const lost = ranks.find(({ id }, at) => events[at]?.id !== id);
    if (lost) throw new Refusal('unavailable', `event ${lost.position} has been deleted from EventStoreDB`);
    return events;
  }

  head(): Promise<number> {
    return this.ranks.catchUp();
  }

  override close(): Promise<void> {
    return this.connection.close();
  }

  private async ranksWithin(range: ReadRange, stream?: string): Promise<Rank[]> {
    const known = await this.ranks.within(range, stream);
    if (known.length === range.limit) return known;
    await this.ranks.catchUp();
    return this.ranks.within(range, stream);
  }
}

/** An event that someone has deleted is left out, and its reader then names the gap. */
function joined(ranks: readonly Rank[], records: readonly RecordedEvent[]): StoredEvent[] {
  const byId = new Map(records.map((record) => [record.id, record]));
  return ranks.flatMap(({ position, stream, streamVersion, id }) => {
    const { type = '', data } = byId.get(id) ?? {};
    if (!(data instanceof Uint8Array)) return [];
    return [{ position, stream, streamVersion, id, type, text: Buffer.from(data).toString() }];
  });
}
