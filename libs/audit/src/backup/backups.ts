import type { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { type Entry, writeBackup } from '@plumbline/backups';
import { Database, EventStore, KEPT_TABLES, type KeptTable } from '@plumbline/event-log';
import { Embargo } from '@plumbline/governance';
import { Sealer } from '../seals/sealer';

/** Copies a platform while it runs. */
@Injectable()
export class Backups {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly sealer: Sealer,
    private readonly embargo: Embargo,
    @Inject(KEPT_TABLES) private readonly tables: readonly KeptTable[],
  ) {}

  /** It counts as `reader`'s reading of all that is under embargo. That is recorded first, so the backup says so too. */
  async make(reader: string): Promise<Readable> {
    await this.embargo.backupTaken(reader, await this.store.log.head());
    await this.sealer.seal();
    return writeBackup(this.entries(reader));
  }

  /** The tables are of one moment. The head is read after it, so no row speaks of an event that the backup lacks. */
  private async *entries(reader: string): AsyncGenerator<Entry> {
    const snapshot = await this.database.snapshot();
    let head: number;
    try {
      head = await this.store.log.head();
      for (const { name, orderBy, rowsPerRead = 200 } of this.tables) {
        const sql = `select to_json(whole) as row from plumbline.${name} as whole order by ${orderBy}`;
        for await (const { row } of snapshot.rows<{ row: Record<string, unknown> }>(sql, rowsPerRead))
          yield { table: name, row };
      }
    } finally {
      snapshot.end();
    }
    // Something may have been proposed in the meantime.
    await this.embargo.backupTaken(reader, head);
    for await (const event of this.store.storedBetween(0, head)) yield { event };
  }
}
