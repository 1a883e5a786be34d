import { Logger } from '@nestjs/common';
import type { Database } from '@plumbline/event-log';
import { messageOf } from '@plumbline/refusal';
import type PgBoss from 'pg-boss';

const SCHEMA = 'plumbline_jobs';
const CHANNEL = 'plumbline_jobs';
export const ATTEMPTS = 4;
/** A worker that has not been heard from for this long is taken for gone. */
const IS_PRESENT = "seen > now() - interval '10 seconds'";

export interface QueuedJob {
  readonly id: string;
  readonly name: string;
}

/** A lock lasts as long as its holder's connection, which is how the others know that a process has died. */
export const workerLockOf = ({ id }: QueuedJob): string => `job:${id}`;
export const waiterLockOf = ({ id }: QueuedJob): string => `awaiting:${id}`;

/** Saves polling. One that is lost costs a second. */
export type Notice =
  | { readonly about: 'queued' }
  | { readonly about: 'ended'; readonly id: string }
  | { readonly about: 'progress'; readonly id: string; readonly message: string };

export interface JobStatus {
  readonly isAnswered: boolean;
  readonly hasWorker: boolean;
  /** Why its last attempt failed, once it has had them all. */
  readonly failure: string | null;
}

/** pg-boss on our own connections, and who is there to work. */
export class Queue {
  private readonly listeners: ((notice: Notice) => void)[] = [];

  private constructor(
    private readonly database: Database,
    private readonly boss: PgBoss,
  ) {}

  static async open(database: Database, names: readonly string[]): Promise<Queue> {
    const { default: Boss } = await import('pg-boss');
    const boss = new Boss({
      db: { executeSql: async (text, values) => ({ rows: await database.query(text, values) }) },
      schema: SCHEMA,
      schedule: false,
      archiveCompletedAfterSeconds: 3600,
      deleteAfterDays: 7,
    });
    boss.on('error', (error) => new Logger(Queue.name).warn(messageOf(error)));
    await database.locks.holding('migrations', async () => {
      await boss.start();
      for (const name of names) await boss.createQueue(name);
    });
    const queue = new Queue(database, boss);
    await database.listen(CHANNEL, (text) => queue.listeners.forEach((hear) => hear(JSON.parse(text) as Notice)));
    return queue;
  }

  close(): Promise<void> {
    return this.boss.stop({ graceful: false });
  }

  listen(hear: (notice: Notice) => void): void {
    this.listeners.push(hear);
  }

  async notify(notice: Notice): Promise<void> {
    await this.database.query('select pg_notify($1, $2)', [CHANNEL, JSON.stringify(notice)]).catch(() => undefined);
  }

  /** The input goes as text, since jsonb would reorder it. A dead worker is noticed long before a job expires. */
  async add({ id, name }: QueuedJob, input: unknown): Promise<void> {
    const data = { input: JSON.stringify(input) };
    await this.boss.insert([{ id, name, data, retryLimit: ATTEMPTS - 1, expireInSeconds: 12 * 3600 }]);
    await this.notify({ about: 'queued' });
  }

  async take(name: string): Promise<(QueuedJob & { readonly input: unknown }) | undefined> {
    const [job] = await this.boss.fetch<{ input: string }>(name);
    return job && { id: job.id, name, input: JSON.parse(job.data.input) };
  }

  async complete({ id, name }: QueuedJob): Promise<void> {
    await this.boss.complete(name, id);
  }

  /** It is tried again, unless that was its last attempt. */
  async fail({ id, name }: QueuedJob, message: string): Promise<void> {
    await this.boss.fail(name, id, { message });
    await Promise.all([this.notify({ about: 'queued' }), this.notify({ about: 'ended', id })]);
  }

  async withdraw({ id, name }: QueuedJob): Promise<void> {
    await this.boss.cancel(name, id);
  }

  async statusOf({ id, name }: QueuedJob): Promise<JobStatus | undefined> {
    const [status] = await this.database.query<JobStatus>(
      `select exists (select from plumbline.job_answers where id = $2) as "isAnswered",
         state <> 'cancelled' and exists (select from plumbline.workers where $1 = any(jobs) and ${IS_PRESENT}) as "hasWorker",
         case when state = 'failed' then coalesce(output ->> 'message', 'it took too long') end as failure
       from ${SCHEMA}.job where name = $1 and id = $2`,
      [name, id],
    );
    return status;
  }

  /** Those whose workers have had time to lock them. */
  running(): Promise<QueuedJob[]> {
    return this.database.query<QueuedJob>(
      `select id, name from ${SCHEMA}.job where state = 'active' and started_on < now() - interval '2 seconds'`,
    );
  }

  async waiting(): Promise<Map<string, number>> {
    const rows = await this.database.query<{ name: string; count: number }>(
      `select name, count(*) from ${SCHEMA}.job where state < 'active' group by name`,
    );
    return new Map(rows.map(({ name, count }) => [name, count]));
  }

  /** Of one kind of job, or of any. */
  async workers(name?: string): Promise<number> {
    const sql = `select from plumbline.workers where ($1::text is null or $1 = any(jobs)) and ${IS_PRESENT}`;
    return (await this.database.query(sql, [name])).length;
  }

  async report(worker: string, names: readonly string[]): Promise<void> {
    await this.database.query(
      'insert into plumbline.workers values ($1, $2, now()) on conflict (id) do update set jobs = $2, seen = now()',
      [worker, names],
    );
  }

  async leave(worker: string): Promise<void> {
    await this.database.query("delete from plumbline.workers where id = $1 or seen < now() - interval '1 day'", [
      worker,
    ]);
  }
}
