import type { MigrationInterface, QueryRunner } from 'typeorm';
import type { EventType } from './event';
import type { Projection } from './projections/projection';

export type Migration = new () => MigrationInterface;

/** What a module brings to the store. */
export interface Feature {
  readonly events?: readonly EventType[];
  readonly projections?: readonly Projection[];
  /** The projections' entities, and the migrations that make their tables. */
  readonly entities?: readonly (new () => object)[];
  readonly migrations?: readonly Migration[];
  /** For tables that are not made from the log and outlive a rebuild, such as token hashes. */
  readonly durableMigrations?: readonly Migration[];
  /** Those of them that a backup carries. */
  readonly keptTables?: readonly KeptTable[];
}

export interface KeptTable {
  readonly name: string;
  readonly orderBy: string;
  /** For a table whose rows are large. */
  readonly rowsPerRead?: number;
}

export const KEPT_TABLES = Symbol('the tables that a backup carries');

export function keptTablesOf(features: readonly Feature[]): KeptTable[] {
  return [
    { name: 'idempotency_keys', orderBy: 'command_id' },
    ...features.flatMap(({ keptTables = [] }) => keptTables),
  ];
}

/** A migration with no way back: the log is never unmade, and read models are rebuilt rather than reverted. */
export abstract class ForwardMigration implements MigrationInterface {
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error(`${this.constructor.name} cannot be reverted`));
  }
}
