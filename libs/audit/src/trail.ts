import { toInstant } from '@plumbline/calendar';
import { ForwardMigration, insertRows, type Projection } from '@plumbline/event-log';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One event, in a sentence. */
@Entity('trail')
export class TrailRow {
  @PrimaryColumn('bigint') position!: number;
  @Column('text') time!: string;
  /**
   * The latest time of any event up to this one, in microseconds. Clocks can step back and differ between processes;
   * this never does, so "as known at an instant" is always an unbroken start of the log.
   */
  @Column('bigint', { name: 'known_from' }) knownFrom!: number;
  @Column('text') actor!: string;
  @Column('text') type!: string;
  @Column('text') stream!: string;
  @Column('text', { name: 'index_id', nullable: true }) index!: string | null;
  @Column('text') command!: string;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('bigint', { name: 'caused_by', nullable: true }) causedBy!: number | null;
  @Column('text') sentence!: string;
}

export class CreateTrail1797700000030 extends ForwardMigration {
  protected readonly sql: string = `
    create table trail (
      position bigint primary key, time text not null, known_from bigint not null, actor text not null,
      type text not null, stream text not null, index_id text, command text not null, command_id text not null,
      caused_by bigint, sentence text not null
    );
    create index on trail (known_from, position);
    create index on trail (index_id, position);
  `;
}

export const trailProjection: Projection = {
  name: 'trail',
  version: 1,
  async apply(events, { db, store }) {
    const [last] = await db.find(TrailRow, { order: { position: 'DESC' }, take: 1 });
    let knownFrom = last?.knownFrom ?? 0;
    const rows = events.map((event): TrailRow => {
      const { position, time, actor, type, stream, cause } = event;
      const { sentence, index = null } = store.describe(event);
      knownFrom = Math.max(knownFrom, toInstant(time));
      const why = { command: cause.command, commandId: cause.id, causedBy: cause.position ?? null };
      return { position, time, knownFrom, actor, type, stream, index, sentence, ...why };
    });
    await insertRows(db, TrailRow, rows);
  },
};
