import { Refusal } from '@plumbline/refusal';
import type { EventLog } from './event-log';
import type { Database } from './postgres/database';
import { PostgresEventLog } from './postgres/postgres-event-log';
import { type EventStoreDbSettings } from './eventstoredb/settings';

/** A database's tables belong with one log, so it is never opened with the other kind. */
export async function openLog(database: Database, eventStoreDb?: EventStoreDbSettings): Promise<EventLog> {
  const other = eventStoreDb ? 'events' : 'eventstoredb_ranks';
  if ((await database.query(`select from plumbline.${other} limit 1`)).length > 0) {
    const [where, change] = eventStoreDb ? ['PostgreSQL', 'unset'] : ['EventStoreDB', 'set'];
    throw new Refusal(
      'conflict',
      `this database's log is in ${where}; ${change} EVENTSTOREDB_URL, or move the log with backup and restore`,
    );
  }
  if (!eventStoreDb) return new PostgresEventLog(database);
  // Loaded here, as gRPC is slow to load.
  const { EventStoreDbEventLog } = await import('./eventstoredb/eventstoredb-event-log');
  return new EventStoreDbEventLog(database, eventStoreDb);
}
