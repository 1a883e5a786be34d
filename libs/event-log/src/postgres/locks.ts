import { setTimeout as sleep } from 'node:timers/promises';
import { Pool, type PoolClient, type PoolConfig } from 'pg';
import { batched, SerialQueue } from '../concurrency';

const RETRY_MS = 25;

/** The connection that holds a process's locks. Each call gives the names for which it succeeded. */
interface Session {
  readonly client: PoolClient;
  readonly lock: (name: string) => Promise<Set<string>>;
  readonly unlock: (name: string) => Promise<Set<string>>;
}

/**
 * Named locks across every process on a database. They make commands take turns instead of conflicting; expected
 * versions still guard each stream. All of a process's locks share one connection, so waiting cannot drain a pool.
 */
export class Locks {
  private readonly pool: Pool;
  private readonly queues = new Map<string, Promise<unknown>>();
  private session: Promise<Session> | undefined;

  constructor(config: PoolConfig) {
    this.pool = new Pool({ ...config, max: 1 });
    this.pool.on('error', () => undefined);
  }

  holding<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(name, async () => {
      const session = await this.connect();
      while (!(await session.lock(name)).has(name)) await sleep(RETRY_MS);
      return releasing(session, name, work);
    });
  }

  /** Does nothing, and returns false, if anyone holds the lock. */
  async ifFree(name: string, work: () => Promise<unknown>): Promise<boolean> {
    if (this.queues.has(name)) return false;
    return this.inTurn(name, async () => {
      const session = await this.connect();
      const isFree = (await session.lock(name)).has(name);
      if (isFree) await releasing(session, name, work);
      return isFree;
    });
  }

  async close(): Promise<void> {
    const session = this.session;
    this.session = undefined;
    (await session?.catch(() => undefined))?.client.release(true);
    await this.pool.end();
  }

  /** A session may take its own advisory lock twice, so callers in this process queue here first. */
  private async inTurn<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const turn = (this.queues.get(name) ?? Promise.resolve()).then(work);
    const settled = turn.catch(() => undefined);
    this.queues.set(name, settled);
    try {
      return await turn;
    } finally {
      if (this.queues.get(name) === settled) this.queues.delete(name);
    }
  }

  private connect(): Promise<Session> {
    if (this.session) return this.session;
    const session: Promise<Session> = this.pool.connect().then(
      (client) =>
        sessionOn(
          client.on('error', () => {
            if (this.session !== session) return;
            this.session = undefined;
            client.release(true);
          }),
        ),
      (error: unknown) => {
        this.session = undefined;
        throw error;
      },
    );
    return (this.session = session);
  }
}

function sessionOn(client: PoolClient): Session {
  const queries = new SerialQueue();
  const calling = (action: string): Session['lock'] =>
    batched(async (names: readonly string[]) => {
      const sql = `select name from unnest($1::text[]) as name where ${action}(hashtextextended('plumbline:' || name, 0))`;
      const { rows } = await queries.run(() => client.query<{ name: string }>(sql, [names]));
      return new Set(rows.map(({ name }) => name));
    });
  return { client, lock: calling('pg_try_advisory_lock'), unlock: calling('pg_advisory_unlock') };
}

async function releasing<Result>(session: Session, name: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } finally {
    // If the connection has gone, so has the lock.
    await session.unlock(name).catch(() => undefined);
  }
}
