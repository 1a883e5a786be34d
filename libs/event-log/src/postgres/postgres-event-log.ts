import { batched } from '../concurrency';
import {
  checkAppendSize,
  type EventHeader,
  EventLog,
  type HeadersRange,
  type NewEvent,
  type ReadRange,
  type StoredEvent,
  VersionConflict,
} from '../event-log';
import { boundedReads } from './bounded-read';
import type { Database } from './database';
import { textArray } from './text-array';

const HEADER = 'position, stream, stream_version as "streamVersion", id, type';

const READ = boundedReads({
  name: 'plumbline.events',
  columns: `${HEADER}, text`,
  // This reads a stored size without unpacking the text, so events past the byte budget cost nothing.
  bytes: 'octet_length(text)',
});

const APPEND = `
  select plumbline.append(stream, expected, ($4::text[])[first:last]::uuid[], ($5::text[])[first:last], ($6::text[])[first:last]) as position
  from (
    select *, sum(count) over (order by rank) - count + 1 as first, sum(count) over (order by rank) as last
    from unnest($1::text[], $2::integer[], $3::integer[]) with ordinality as appends (stream, expected, count, rank)
  ) as sliced
  order by rank`;

interface Append {
  readonly stream: string;
  readonly expectedVersion: number;
  readonly events: readonly NewEvent[];
}

export class PostgresEventLog extends EventLog {
  /** Appends that come together share one commit, and so one flush to disk. Each has its own outcome. */
  private readonly commit = batched((appends: readonly Append[]) => this.appendAll(appends));

  constructor(private readonly database: Database) {
    super();
  }

  async append(stream: string, expectedVersion: number, events: readonly NewEvent[]): Promise<number> {
    checkAppendSize(events);
    const append = { stream, expectedVersion, events };
    const position = (await this.commit(append)).get(append);
    if (!position) throw new VersionConflict(stream, expectedVersion);
    return position;
  }

  readAll({ after, limit }: ReadRange): Promise<StoredEvent[]> {
    return this.database.query<StoredEvent>(READ.all, [after, limit], 'read-all');
  }

  readStream(stream: string, { after, limit }: ReadRange): Promise<StoredEvent[]> {
    return this.database.query<StoredEvent>(READ.stream, [after, limit, stream], 'read-stream');
  }

  override readHeaders({ after, limit, textsOf }: HeadersRange): Promise<EventHeader[]> {
    const sql = `select ${HEADER}, case when stream = $3 then text end as text
      from plumbline.events where position > $1 order by position limit $2`;
    return this.database.query<EventHeader>(sql, [after, limit, textsOf]);
  }

  override readFirstOf(streams: readonly string[]): Promise<StoredEvent[]> {
    const sql = `select ${HEADER}, text from plumbline.events where stream = any($1) and stream_version = 1`;
    return this.database.query<StoredEvent>(sql, [streams]);
  }

  async head(): Promise<number> {
    const [row] = await this.database.query<{ position: number }>('select position from plumbline.head', [], 'head');
    return row?.position ?? 0;
  }

  private async appendAll(appends: readonly Append[]): Promise<Map<Append, number | null | undefined>> {
    const events = appends.flatMap((append) => append.events);
    const rows = await this.database.query<{ position: number | null }>(
      APPEND,
      [
        appends.map(({ stream }) => stream),
        appends.map(({ expectedVersion }) => expectedVersion),
        appends.map((append) => append.events.length),
        ...(['id', 'type', 'text'] as const).map((column) => textArray(events.map((event) => event[column]))),
      ],
      'append',
    );
    return new Map(appends.map((append, at) => [append, rows[at]?.position]));
  }
}
