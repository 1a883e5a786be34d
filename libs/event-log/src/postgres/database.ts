import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { Client, type ClientConfig, Pool, type PoolConfig, type QueryResultRow, TypeOverrides, types } from 'pg';
import { AbstractLogger, DataSource } from 'typeorm';
import type { Feature, Migration } from '../feature';
import { Listener } from './listener';
import { Locks } from './locks';
import { LOG_MIGRATIONS } from './migrations';
import { Snapshot } from './snapshot';

const DURABLE_SCHEMA = 'plumbline';

// Left alone, pg turns a date into a Date at local midnight, and a bigint into text.
const TYPES = new TypeOverrides();
TYPES.setTypeParser(types.builtins.DATE, (text) => text);
TYPES.setTypeParser(types.builtins.INT8, Number);

const SESSION_SETTINGS = [
  'datestyle=ISO',
  'jit=off',
  'default_transaction_isolation=read\\ committed',
  // A machine that vanishes loses its locks in half a minute, and not in two hours.
  'tcp_keepalives_idle=15',
  'tcp_keepalives_interval=5',
  'tcp_keepalives_count=3',
];

/**
 * A pool stops listening to a connection as it hands it over, and its taker starts only later. If the connection dropped
 * in between, the unheard error would end the process. Its next query fails in any case.
 */
class HeardClient extends Client {
  constructor(config?: ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}

function poolConfig(schema: string): PoolConfig {
  return {
    Client: HeardClient,
    application_name: 'plumbline',
    types: TYPES,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    options: [`search_path=${schema}`, ...SESSION_SETTINGS].map((setting) => `-c ${setting}`).join(' '),
  };
}

/** TypeORM would print a failed migration on standard output. The error that it throws says the same. */
class SilentLogger extends AbstractLogger {
  protected writeLog(): void {
    return;
  }
}

export interface SchemaContent {
  readonly entities: readonly (new () => object)[];
  readonly migrations: readonly Migration[];
}

/** One PostgreSQL database, and its schema of durable tables. */
export class Database {
  readonly locks: Locks;
  private readonly pool: Pool;
  private readonly listeners: Listener[] = [];

  private constructor(private readonly url: string) {
    const config = { ...poolConfig(DURABLE_SCHEMA), connectionString: url };
    this.pool = new Pool(config);
    // An idle connection that drops is replaced on the next query; unheard, its error would end the process.
    this.pool.on('error', () => undefined);
    this.locks = new Locks(config);
  }

  /** Connects, and brings the durable tables up to date. */
  static async open(url: string, features: readonly Feature[] = []): Promise<Database> {
    const database = new Database(url);
    const migrations = [...LOG_MIGRATIONS, ...features.flatMap(({ durableMigrations = [] }) => durableMigrations)];
    try {
      await database.requireUtf8();
      await (await database.openSchema(DURABLE_SCHEMA, { entities: [], migrations })).destroy();
      return database;
    } catch (error) {
      await database.close();
      throw new Refusal('unavailable', `PostgreSQL cannot be used: ${messageOf(error) || (codeOf(error) ?? '')}`);
    }
  }

  /** A named statement is planned once for each connection. */
  async query<Row extends QueryResultRow>(text: string, values: unknown[] = [], name?: string): Promise<Row[]> {
    return (await this.pool.query<Row>({ text, values, name })).rows;
  }

  async snapshot(): Promise<Snapshot> {
    return Snapshot.on(await this.pool.connect());
  }

  /** Until the database is closed. */
  async listen(channel: string, hear: (text: string) => void): Promise<void> {
    const listener = new Listener({ ...poolConfig(DURABLE_SCHEMA), connectionString: this.url }, channel, hear);
    this.listeners.push(listener);
    await listener.connect();
  }

  /** Connections of their own to one schema, which is created and migrated as needed. */
  async openSchema(schema: string, { entities, migrations }: SchemaContent): Promise<DataSource> {
    const source = new DataSource({
      type: 'postgres',
      url: this.url,
      schema,
      entities: [...entities],
      migrations: [...migrations],
      installExtensions: false,
      logger: new SilentLogger(),
      extra: poolConfig(schema),
      poolErrorHandler: () => undefined,
    });
    await source.initialize();
    try {
      await this.locks.holding('migrations', async () => {
        await source.query(`create schema if not exists ${schema}`);
        await source.runMigrations();
      });
      return source;
    } catch (error) {
      await source.destroy();
      throw error;
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.listeners.map((listener) => listener.close()));
    await this.locks.close();
    await this.pool.end();
  }

  private async requireUtf8(): Promise<void> {
    const [setting] = await this.query<{ server_encoding: string }>('show server_encoding');
    if (setting?.server_encoding !== 'UTF8') throw new Error('the database must have the encoding UTF8');
  }
}
