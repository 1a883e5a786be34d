import { isUnused, restore, type Store } from '@plumbline/audit';
import type { BackupSummary } from '@plumbline/backups';
import { Database, type EventStoreDbSettings, keptTablesOf, openLog, type Progress } from '@plumbline/event-log';
import { FEATURES } from './app.module';

export interface StoreOptions {
  readonly databaseUrl: string;
  /** Without it, the log is in that PostgreSQL too. */
  readonly eventStoreDb?: EventStoreDbSettings;
}

/** The log and the database, with no platform on them. A restore needs no more, and an empty store has no user to ask. */
export class OpenStore implements Store {
  private constructor(
    readonly database: Database,
    readonly log: Store['log'],
  ) {}

  static async open({ databaseUrl, eventStoreDb }: StoreOptions): Promise<OpenStore> {
    const database = await Database.open(databaseUrl, FEATURES);
    try {
      const log = await openLog(database, eventStoreDb);
      // A log that cannot be reached is better known now.
      await log.head();
      return new OpenStore(database, log);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  isUnused(): Promise<boolean> {
    return isUnused(this);
  }

  restore(path: string, summary: BackupSummary, progress: Progress): Promise<void> {
    return restore(this, keptTablesOf(FEATURES), { path, summary }, progress);
  }

  async close(): Promise<void> {
    await this.log.close();
    await this.database.close();
  }
}
