import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How far the read models have got. One row serves them all, so a read across tables sees one position. */
@Entity('checkpoint')
export class Checkpoint {
  /** The names and versions of the projections that made the rows. */
  @PrimaryColumn('text') projections!: string;
  @Column('bigint') position!: number;
}
