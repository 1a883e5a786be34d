import { Column, Entity, PrimaryColumn } from 'typeorm';
import { ForwardMigration } from '../feature';

/** How far the read models have got. One row serves them all, so a read across tables sees one position. */
@Entity('checkpoint')
export class Checkpoint {
  /** The names and versions of the projections that made the rows. */
  @PrimaryColumn('text') projections!: string;
  @Column('bigint') position!: number;
}

export class CreateCheckpoint1797700000001 extends ForwardMigration {
  protected readonly sql: string = 'create table checkpoint (projections text primary key, position bigint not null)';
}
