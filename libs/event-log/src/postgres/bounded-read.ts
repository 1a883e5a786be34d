import { BYTES_PER_READ } from '../event-log';

/** A table with one row for each event. */
interface EventTable {
  readonly name: string;
  readonly columns: string;
  /** An expression for the size of a row's event. */
  readonly bytes: string;
}

/**
 * The queries for a range of the whole log, and of one stream. Each takes `after` and `limit`, and the second also the
 * stream. They return the events that start within the byte budget of one read.
 */
export function boundedReads({ name, columns, bytes }: EventTable): { readonly all: string; readonly stream: string } {
  const query = (rank: string, filter: string): string => `
    select ${columns}
    from (
      select *, sum(${bytes}) over (order by ${rank}) - ${bytes} as bytes_before
      from (select * from ${name} where ${filter} ${rank} > $1 order by ${rank} limit $2) as next
    ) as sized
    where bytes_before < ${BYTES_PER_READ}
    order by ${rank}`;
  return { all: query('position', ''), stream: query('stream_version', 'stream = $3 and') };
}
