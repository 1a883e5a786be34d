import { messageOf, Refusal } from '@plumbline/refusal';
import type { DataSource } from 'typeorm';
import type { LoggedEvent } from '../event';
import type { EventStore } from '../event-store';
import { NO_PROGRESS, type Progress } from '../progress';
import { Checkpoint } from './checkpoint';
import type { Projection } from './projection';

const EVENTS_PER_BATCH = 1000;

/** Is shown each batch of events once it has been applied. */
export type Observer = (events: readonly LoggedEvent[]) => Promise<void>;

/** Feeds projections from the log. It never skips: at an event that it cannot apply it stops, and names the event. */
export class ProjectionRunner {
  private readonly signature: string;

  constructor(
    private readonly source: DataSource,
    private readonly store: EventStore,
    private readonly projections: readonly Projection[],
  ) {
    this.signature = projections.map(({ name, version }) => `${name}@${version}`).join(' ');
  }

  /** Undefined if the tables are new, or were filled by other versions of the projections. */
  async position(): Promise<number | undefined> {
    const [row] = await this.source.query<Checkpoint[]>('select position from checkpoint where projections = $1', [
      this.signature,
    ]);
    return row?.position;
  }

  /** Gives new tables their checkpoint. Tables that have one keep it. */
  async begin(): Promise<void> {
    const sql = 'insert into checkpoint select $1, 0 where not exists (select from checkpoint) on conflict do nothing';
    await this.source.query(sql, [this.signature]);
  }

  /** Returns the position reached, which is past `target` only if another process went further. */
  async runTo(target: number, progress: Progress = NO_PROGRESS, observe?: Observer): Promise<number> {
    let position = await this.requirePosition();
    let singlyThrough = 0;
    while (position < target) {
      const limit = position < singlyThrough ? 1 : EVENTS_PER_BATCH;
      let events: readonly LoggedEvent[] = [];
      try {
        ({ position, events } = await this.applyNext(limit, target));
        progress(`Projected ${position} of ${Math.max(position, target)} events`);
      } catch (error) {
        // The batch was rolled back. Going over it one event at a time keeps all before the culprit, and finds it.
        if (limit > 1) singlyThrough = position + limit;
        else
          throw new Refusal(
            'unavailable',
            `the read models are stopped before event ${position + 1}: ${messageOf(error)}`,
          );
      }
      await observe?.(events);
    }
    return position;
  }

  private async requirePosition(): Promise<number> {
    const position = await this.position();
    if (position === undefined)
      throw new Refusal('unavailable', 'the read models are out of date; run `plumbline rebuild`');
    return position;
  }

  private applyNext(limit: number, target: number): Promise<{ position: number; events: readonly LoggedEvent[] }> {
    return this.source.transaction(async (db) => {
      const where = { projections: this.signature };
      // Whoever else is projecting holds this row, and has moved it on by the time that it is ours.
      const { position } = await db.findOneOrFail(Checkpoint, { where, lock: { mode: 'pessimistic_write' } });
      if (position >= target) return { position, events: [] };

      const stored = await this.store.log.readAll({ after: position, limit: Math.min(limit, target - position) });
      const events = stored.filter((event) => event.position > position).map((event) => this.store.decode(event));
      const reached = position + events.length;
      if (events.at(-1)?.position !== reached) throw new Error(`event ${position + 1} is missing from the log`);

      for (const projection of this.projections) await projection.apply(events, { db, store: this.store });
      await db.update(Checkpoint, where, { position: reached });
      return { position: reached, events };
    });
  }
}
