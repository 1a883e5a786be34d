import type { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { type Entry, writeBackup } from '@plumbline/backups';
import { Database, EventStore, KEPT_TABLES, type KeptTable } from '@plumbline/event-log';
import { Sealer } from '../seals/sealer';

/** Copies a platform while it runs. */
@Injectable()
export class Backups {
  constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly sealer: Sealer,
    @Inject(KEPT_TABLES) private readonly tables: readonly KeptTable[],
  ) {}

  async make(): Promise<Readable> {
    await this.sealer.seal();
    return writeBackup(this.entries());
  }

  /** The tables are of one moment. The head is read after it, so no row speaks of an event that the backup lacks. */
  private async *entries(): AsyncGenerator<Entry> {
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
    for await (const event of this.store.storedBetween(0, head)) yield { event };
  }
}
