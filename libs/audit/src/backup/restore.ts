import { type BackupSummary, readBackup } from '@plumbline/backups';
import {
  appendSizeOf,
  type Database,
  type EventLog,
  fingerprint,
  type KeptTable,
  MAX_APPEND_BYTES,
  type Origin,
  type Progress,
  type StoredEvent,
} from '@plumbline/event-log';
import { counted, quoted, Refusal } from '@plumbline/refusal';

export interface Store {
  readonly database: Database;
  readonly log: EventLog;
}

export async function refuseIfHalfRestored(database: Database): Promise<void> {
  if ((await unfinished(database)) !== undefined)
    throw new Refusal(
      'unavailable',
      'a restore into this store is not finished; run `plumbline restore` again, with the same file',
    );
}

/** Whether a log holds nothing but the owner and the key that any first command gives it. */
export async function isUnused({ database, log }: Store): Promise<boolean> {
  const events = await log.readAll({ after: 0, limit: 3 });
  const isOfFirstUse = ({ text }: StoredEvent): boolean => (JSON.parse(text) as Origin).cause.command === 'first-use';
  return events.length > 0 && events.every(isOfFirstUse) && (await unfinished(database)) === undefined;
}

/** Writes a backup that has been checked into an empty store, or goes on where an earlier try was cut off. */
export function restore(
  { database, log }: Store,
  tables: readonly KeptTable[],
  { path, summary }: { readonly path: string; readonly summary: BackupSummary },
  progress: Progress,
): Promise<void> {
  return database.locks.holding('restore', async () => {
    const stranger = summary.tables.find((name) => !tables.some((table) => table.name === name));
    if (stranger !== undefined)
      throw new Refusal('invalid', `this release has no table ${quoted(stranger)}`, { file: path });
    const head = await begin({ database, log }, fingerprint([summary.events, summary.checkpoint ?? '']));
    for (const { name } of tables.filter((table) => summary.tables.includes(table.name)))
      await database.query(`delete from plumbline.${name}`);
    const appender = new Appender(log);
    for await (const entry of readBackup(path)) {
      if ('table' in entry) {
        if (!summary.tables.includes(entry.table))
          throw new Refusal('conflict', 'it changed while it was read', { file: path });
        const table = `plumbline.${entry.table}`;
        await database.query(`insert into ${table} select * from json_populate_record(null::${table}, $1)`, [
          entry.row,
        ]);
      } else if (entry.event.position > head) {
        await appender.add(entry.event);
        progress(`Restored ${entry.event.position} of ${counted(summary.events, 'event')}`);
      }
    }
    await appender.flush();
    await database.query('delete from plumbline.restoring');
  });
}

async function unfinished(database: Database): Promise<string | undefined> {
  return (await database.query<{ backup: string }>('select backup from plumbline.restoring'))[0]?.backup;
}

/** Returns how many events an earlier try stored. */
async function begin({ database, log }: Store, backup: string): Promise<number> {
  const [earlier, head] = [await unfinished(database), await log.head()];
  if (earlier === backup) return head;
  if (head > 0) {
    const holds = earlier === undefined ? counted(head, 'event') : 'part of another backup';
    throw new Refusal(
      'conflict',
      `a restore needs an empty store, and this one holds ${holds}; name a new data folder or database`,
    );
  }
  await database.query('delete from plumbline.restoring');
  await database.query('insert into plumbline.restoring values ($1)', [backup]);
  return 0;
}

/** Joins events that follow one another in a stream into one append. */
class Appender {
  private events: StoredEvent[] = [];
  private bytes = 0;

  constructor(private readonly log: EventLog) {}

  async add(event: StoredEvent): Promise<void> {
    const size = appendSizeOf([event]);
    if (this.events[0]?.stream !== event.stream || this.bytes + size > MAX_APPEND_BYTES) await this.flush();
    this.events.push(event);
    this.bytes += size;
  }

  async flush(): Promise<void> {
    const { events } = this;
    const [first] = events;
    if (!first) return;
    [this.events, this.bytes] = [[], 0];
    if ((await this.log.append(first.stream, first.streamVersion - 1, events)) !== events.at(-1)?.position)
      throw new Refusal(
        'conflict',
        'something else wrote to the store during the restore; start again with an empty one',
      );
  }
}
