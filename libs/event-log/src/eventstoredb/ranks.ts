import type { AllStreamRecordedEvent, Position } from '@eventstore/db-client';
import { Refusal } from '@plumbline/refusal';
import { SerialQueue } from '../concurrency';
import { BYTES_PER_READ, type ReadRange, type StoredEvent } from '../event-log';
import { boundedReads } from '../postgres/bounded-read';
import type { Database } from '../postgres/database';
import type { Connection } from './connection';

/** Where one of our events is in $all. */
export interface Rank extends Omit<StoredEvent, 'type' | 'text'> {
  readonly commit: string;
  readonly prepare: string;
}

interface Cursor {
  /** How many of our events there are up to here. */
  readonly position: number;
  /** The last record of $all that was seen, ours or not. */
  readonly record?: { readonly id: string; readonly position: Position };
}

const RECORDS_PER_SCAN = 2000;
const COLUMNS = 'position, stream, stream_version as "streamVersion", id, commit::text, prepare::text';
const READ = boundedReads({ name: 'plumbline.eventstoredb_ranks', columns: COLUMNS, bytes: 'bytes' });

export function placeOf({ commit, prepare }: Rank): Position {
  return { commit: BigInt(commit), prepare: BigInt(prepare) };
}

/** Ends a read once it holds as much as one should. */
function byteBudget(): (record: AllStreamRecordedEvent) => boolean {
  let bytes = 0;
  return ({ data }) => (bytes += data instanceof Uint8Array ? data.length : 0) >= 2 * BYTES_PER_READ;
}

/**
 * Numbers our events 1, 2, 3… in the order of $all, whose own positions are byte offsets among system events. Every
 * process counts alike, so none needs a lock, and a lost table is simply counted again.
 */
export class Ranks {
  private readonly scans = new SerialQueue();
  private cursor: Cursor = { position: 0 };
  private queued: Promise<number> | undefined;

  constructor(
    private readonly database: Database,
    private readonly connection: Connection,
    private readonly prefix: string,
  ) {}

  /** Numbers all that was appended before this call, and returns the head. Callers that wait together share a scan. */
  catchUp(): Promise<number> {
    return (this.queued ??= this.scans.run(async () => {
      this.queued = undefined;
      try {
        return await this.scan();
      } catch (error) {
        // The next scan then starts from one of our events, which no scavenge removes.
        this.cursor = { position: 0 };
        throw error;
      }
    }));
  }

  /** In the whole log, or in one stream. No more than one read should hold. */
  within({ after, limit }: ReadRange, stream?: string): Promise<Rank[]> {
    return stream === undefined
      ? this.database.query<Rank>(READ.all, [after, limit])
      : this.database.query<Rank>(READ.stream, [after, limit, stream]);
  }

  private async scan(): Promise<number> {
    const [last] = await this.database.query<Rank>(
      `select ${COLUMNS} from plumbline.eventstoredb_ranks order by position desc limit 1`,
    );
    if ((last?.position ?? 0) !== this.cursor.position)
      this.cursor = { position: last?.position ?? 0, record: last && { id: last.id, position: placeOf(last) } };
    for (let isAtEnd = false; !isAtEnd;) {
      const { position, record: from } = this.cursor;
      const records = await this.connection.readAll(from?.position, RECORDS_PER_SCAN, byteBudget());
      // A system event may have been scavenged, so only one of ours that is gone shows another store.
      if (from && from.id === last?.id && records[0]?.id !== from.id) {
        throw new Refusal(
          'unavailable',
          `EventStoreDB does not hold event ${position} where it did: this PostgreSQL belongs with another store`,
        );
      }
      const fresh = records.filter(({ id }, at) => at > 0 || id !== from?.id);
      const ours = fresh.filter(({ streamId }) => streamId.startsWith(this.prefix));
      await this.keep(position, ours);
      const end = fresh.at(-1);
      if (end) this.cursor = { position: position + ours.length, record: { id: end.id, position: end.position } };
      isAtEnd = !end || (records.length < RECORDS_PER_SCAN && !records.some(byteBudget()));
    }
    return this.cursor.position;
  }

  private async keep(after: number, records: readonly AllStreamRecordedEvent[]): Promise<void> {
    if (records.length === 0) return;
    await this.database.query(
      `insert into plumbline.eventstoredb_ranks
       select $1 + rank, stream, version, id, commit, prepare, bytes
       from unnest($2::text[], $3::integer[], $4::uuid[], $5::bigint[], $6::bigint[], $7::integer[])
         with ordinality as new (stream, version, id, commit, prepare, bytes, rank)
       on conflict do nothing`,
      [
        after,
        records.map(({ streamId }) => streamId.slice(this.prefix.length)),
        records.map(({ revision }) => Number(revision) + 1),
        records.map(({ id }) => id),
        records.map(({ position }) => String(position.commit)),
        records.map(({ position }) => String(position.prepare)),
        records.map(({ data }) => (data instanceof Uint8Array ? data.length : 0)),
      ],
    );
  }
}
