import {
  checkAppendSize,
  EventLog,
  type NewEvent,
  type ReadRange,
  type StoredEvent,
  VersionConflict,
} from '../event-log';
import type { Database } from './database';

const BYTES_PER_READ = 8 * 1024 * 1024;

/** `octet_length` reads a stored size without unpacking the text, so events past the byte budget cost nothing. */
function readQuery(rank: string, filter: string): string {
  return `
    select position, stream, stream_version as "streamVersion", id, type, text
    from (
      select *, sum(octet_length(text)) over (order by ${rank}) - octet_length(text) as bytes_before
      from (select * from plumbline.events where ${filter} ${rank} > $1 order by ${rank} limit $2) as next
    ) as sized
    where bytes_before < ${BYTES_PER_READ}
    order by ${rank}`;
}

const READ_ALL = readQuery('position', '');
const READ_STREAM = readQuery('stream_version', 'stream = $3 and');

export class PostgresEventLog extends EventLog {
  constructor(private readonly database: Database) {
    super();
  }

  async append(stream: string, expectedVersion: number, events: readonly NewEvent[]): Promise<number> {
    checkAppendSize(events);
    const columns = (['id', 'type', 'text'] as const).map((column) => events.map((event) => event[column]));
    const [row] = await this.database.query<{ position: number | null }>(
      'select plumbline.append($1, $2, $3, $4, $5) as position',
      [stream, expectedVersion, ...columns],
      'append',
    );
    if (!row?.position) throw new VersionConflict(stream, expectedVersion);
    return row.position;
  }

  readAll({ after, limit }: ReadRange): Promise<StoredEvent[]> {
    return this.database.query<StoredEvent>(READ_ALL, [after, limit], 'read-all');
  }

  readStream(stream: string, { after, limit }: ReadRange): Promise<StoredEvent[]> {
    return this.database.query<StoredEvent>(READ_STREAM, [after, limit, stream], 'read-stream');
  }

  async head(): Promise<number> {
    const [row] = await this.database.query<{ position: number }>('select position from plumbline.head', [], 'head');
    return row?.position ?? 0;
  }
}
