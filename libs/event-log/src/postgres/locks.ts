import { setTimeout as sleep } from 'node:timers/promises';
import { Pool, type PoolClient, type PoolConfig } from 'pg';

const RETRY_MS = 25;

/**
 * Named locks across every process on a database. They make commands take turns instead of conflicting; expected
 * versions still guard each stream. All of a process's locks share one connection, so waiting cannot drain a pool.
 */
export class Locks {
  private readonly pool: Pool;
  private readonly queues = new Map<string, Promise<unknown>>();
  private session: Promise<PoolClient> | undefined;
  private lastQuery: Promise<unknown> = Promise.resolve();

  constructor(config: PoolConfig) {
    this.pool = new Pool({ ...config, max: 1 });
    this.pool.on('error', () => undefined);
  }

  async holding<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    // A session may take its own advisory lock twice, so callers in this process queue here first.
    const turn = (this.queues.get(name) ?? Promise.resolve()).then(() => this.holdingInDatabase(name, work));
    const settled = turn.catch(() => undefined);
    this.queues.set(name, settled);
    try {
      return await turn;
    } finally {
      if (this.queues.get(name) === settled) this.queues.delete(name);
    }
  }

  async close(): Promise<void> {
    const session = this.session;
    this.session = undefined;
    (await session?.catch(() => undefined))?.release(true);
    await this.pool.end();
  }

  private async holdingInDatabase<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const client = await this.connect();
    while (!(await this.call(client, 'pg_try_advisory_lock', name))) await sleep(RETRY_MS);
    try {
      return await work();
    } finally {
      // If the connection has gone, so has the lock.
      await this.call(client, 'pg_advisory_unlock', name).catch(() => undefined);
    }
  }

  private async call(client: PoolClient, action: string, name: string): Promise<boolean> {
    const query = this.lastQuery.then(() =>
      client.query<{ done: boolean }>(`select ${action}(hashtextextended($1, 0)) as done`, [`plumbline:${name}`]),
    );
    this.lastQuery = query.catch(() => undefined);
    return (await query).rows[0]?.done === true;
  }

  private connect(): Promise<PoolClient> {
    if (this.session) return this.session;
    const session = this.pool.connect().then(
      (client) =>
        client.on('error', () => {
          if (this.session !== session) return;
          this.session = undefined;
          client.release(true);
        }),
      (error: unknown) => {
        this.session = undefined;
        throw error;
      },
    );
    return (this.session = session);
  }
}
