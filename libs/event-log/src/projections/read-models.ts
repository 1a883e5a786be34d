import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import type { DataSource, EntityManager } from 'typeorm';
import { SerialQueue, shared } from '../concurrency';
import type { EventStore } from '../event-store';
import type { Feature } from '../feature';
import type { Database, SchemaContent } from '../postgres/database';
import { isOutage } from '../postgres/outage';
import { NO_PROGRESS, type Progress } from '../progress';
import { Checkpoint } from './checkpoint';
import { firstDifference } from './compare';
import { CreateCheckpoint1797700000001 } from './migrations';
import { type Observer, ProjectionRunner } from './projection-runner';

const LIVE = 'plumbline_read';
const NEXT = 'plumbline_read_next';
const RETIRED = 'plumbline_read_retired';
const REFRESH_MS = 1000;
const FRESH_MS = 5000;
const UNDEFINED_TABLE = '42P01';

export interface ProjectionStatus {
  readonly head: number;
  readonly position: number;
  /** Why the last attempt to catch up failed, if it did. */
  readonly failure?: string;
}

/** How many events the projections have yet to apply. The two positions are read apart, so the head may be the older. */
export function lagOf({ head, position }: ProjectionStatus): number {
  return Math.max(head - position, 0);
}

/** The disposable tables: everything in them can be made again from the log. */
export class ReadModels {
  private readonly runner: ProjectionRunner;
  private readonly queue = new SerialQueue();
  private readonly sharedCatchUp = shared(() => this.projectAll());
  private readonly checkpointAndHead = shared(async () => {
    const { head, position } = await this.status();
    const [newest] = position < head ? await this.store.log.readAll({ after: head - 1, limit: 1 }) : [];
    return { position, newest };
  });
  private caughtUp = { position: 0, at: -Infinity };
  private refreshing: Promise<unknown> | undefined;
  private failure: string | undefined;

  private constructor(
    private readonly database: Database,
    private readonly store: EventStore,
    private readonly features: readonly Feature[],
    private readonly source: DataSource,
  ) {
    this.runner = this.runnerOn(source);
  }

  static async open(database: Database, store: EventStore, features: readonly Feature[]): Promise<ReadModels> {
    const source = await database.openSchema(LIVE, contentOf(features)).catch(async (error: unknown) => {
      if (isOutage(error)) throw error;
      // Tables that cannot be migrated are worth nothing, and must not keep the platform from starting.
      await database.query(`drop schema if exists ${LIVE} cascade`);
      return database.openSchema(LIVE, contentOf(features));
    });
    const models = new ReadModels(database, store, features, source);
    // A failure here shows in the health check and in each read, so that the log itself stays reachable.
    await models.rebuildIfOutdated().catch((error: unknown) => (models.failure = messageOf(error)));
    return models;
  }

  get db(): EntityManager {
    return this.source.manager;
  }

  /** Brings in every event appended so far, so that what one command did is visible to the next. */
  catchUp(progress?: Progress): Promise<number> {
    return progress ? this.projectAll(progress) : this.sharedCatchUp();
  }

  /**
   * Like `catchUp`, but while the newest event is of a `passing` type, gives the tables as they stand. Commands project
   * such events before they answer, so nothing acknowledged is missed. Tables that are stale or stopped are waited for.
   */
  async settled(passing: readonly string[]): Promise<number> {
    const { position: least, at } = this.caughtUp;
    const age = performance.now() - at;
    if (this.failure !== undefined || age > FRESH_MS) return this.catchUp();
    const { position, newest } = await this.checkpointAndHead();
    if (newest && (position < least || !passing.includes(newest.type))) return this.catchUp();
    if (age > REFRESH_MS)
      this.refreshing ??= this.catchUp()
        .catch(() => undefined)
        .finally(() => (this.refreshing = undefined));
    return position;
  }

  async status(): Promise<ProjectionStatus> {
    const [head, position = 0] = await Promise.all([this.store.log.head(), this.runner.position()]);
    return { head, position, failure: this.failure };
  }

  /**
   * Replays the log into new tables beside the live ones, which go on serving until the two change places. `caches` are
   * tables that no projection fills. They are carried over, for the caller to check while they too go on serving.
   */
  async rebuild(progress: Progress = NO_PROGRESS, caches: readonly string[] = []): Promise<number> {
    await this.besideLive(progress, (next) => this.swapIn(next, caches));
    return this.catchUp();
  }

  /** Replays the log beside the live tables, and names the first row that differs. `caches` are tables to pass over. */
  compare(
    caches: readonly string[],
    progress: Progress,
    observe?: Observer,
  ): Promise<{ position: number; difference?: string }> {
    const tables = this.source.entityMetadatas.filter(
      ({ tableName, target }) => target !== Checkpoint && !caches.includes(tableName),
    );
    return this.besideLive(
      progress,
      async (next) => {
        await this.runner.runTo(await this.store.log.head());
        return this.source.transaction(async (db) => {
          // Holding the live checkpoint keeps other projectors out, so both sets of tables stand at one position.
          const [live] = await db.find(Checkpoint, { lock: { mode: 'pessimistic_write' } });
          const position = live?.position ?? 0;
          await next.runTo(position);
          return { position, difference: await firstDifference(db, tables, { live: LIVE, fresh: NEXT }) };
        });
      },
      observe,
    );
  }

  async close(): Promise<void> {
    await this.refreshing;
    await this.queue.idle();
    await this.source.destroy();
  }

  private async projectAll(progress?: Progress): Promise<number> {
    try {
      const { head, position } = await this.status();
      const reached = position >= head ? position : await this.queue.run(() => this.runner.runTo(head, progress));
      this.failure = undefined;
      this.caughtUp = { position: Math.max(reached, this.caughtUp.position), at: performance.now() };
      return reached;
    } catch (error) {
      this.failure = messageOf(error);
      throw error;
    }
  }

  private besideLive<Result>(
    progress: Progress,
    use: (next: ProjectionRunner) => Promise<Result>,
    observe?: Observer,
  ): Promise<Result> {
    return this.database.locks.holding('rebuild', async () => {
      await this.database.query(`drop schema if exists ${NEXT}, ${RETIRED} cascade`);
      const next = await this.database.openSchema(NEXT, contentOf(this.features));
      try {
        const runner = this.runnerOn(next);
        await runner.begin();
        await runner.runTo(await this.store.log.head(), progress, observe);
        return await this.queue.run(() => use(runner));
      } finally {
        await next.destroy();
        await this.database.query(`drop schema if exists ${NEXT}, ${RETIRED} cascade`);
      }
    });
  }

  /** Holding the live checkpoint keeps other projectors out, so the new tables are never behind the old. */
  private swapIn(next: ProjectionRunner, caches: readonly string[]): Promise<void> {
    return this.source.transaction(async (db) => {
      await db.query(`
        create schema if not exists ${LIVE};
        do $$ begin
          if to_regclass('${LIVE}.checkpoint') is not null then lock table ${LIVE}.checkpoint in exclusive mode; end if;
        end $$`);
      await next.runTo(await this.store.log.head());
      for (const table of caches) {
        await db.query(`do $$ begin
          if to_regclass('${LIVE}.${table}') is not null then
            drop table ${NEXT}.${table};
            alter table ${LIVE}.${table} set schema ${NEXT};
          end if;
        end $$`);
      }
      await db.query(`alter schema ${LIVE} rename to ${RETIRED}; alter schema ${NEXT} rename to ${LIVE}`);
    });
  }

  private async rebuildIfOutdated(): Promise<void> {
    const tables = this.source.entityMetadatas.map(({ tableName }) => tableName);
    const lost = await this.source.query<unknown[]>(
      'select from unnest($1::text[]) as name where to_regclass(name) is null',
      [tables],
    );
    if (lost.length === 0) await this.runner.begin();
    if (lost.length > 0 || (await this.runner.position()) === undefined) await this.rebuild();
  }

  private runnerOn(source: DataSource): ProjectionRunner {
    return new ProjectionRunner(
      source,
      this.store,
      this.features.flatMap(({ projections = [] }) => projections),
    );
  }
}

/** What to tell a user whose read met a table that has been dropped. */
export function lostTableRefusal(error: unknown): Refusal | undefined {
  if (codeOf(error) !== UNDEFINED_TABLE) return undefined;
  return new Refusal('unavailable', 'a table of the read models is missing; run `plumbline rebuild`');
}

function contentOf(features: readonly Feature[]): SchemaContent {
  return {
    entities: [Checkpoint, ...features.flatMap(({ entities = [] }) => entities)],
    migrations: [CreateCheckpoint1797700000001, ...features.flatMap(({ migrations = [] }) => migrations)],
  };
}
