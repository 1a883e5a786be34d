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
