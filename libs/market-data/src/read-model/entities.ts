import type { FileKind, SeriesKind } from '@plumbline/books';
import type { Fields, RecordKind } from '@plumbline/engine';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ImportedFile } from '../events';

@Entity('imports')
export class ImportRow {
  @PrimaryColumn('bigint') position!: number;
  @Column('integer', { name: 'stream_version' }) streamVersion!: number;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('text') kind!: FileKind;
  @Column('text') actor!: string;
  @Column('text') time!: string;
  /** The stream of its chunks. */
  @Column('text') stream!: string;
  @Column('json') file!: ImportedFile;
}

/** Every version of one series' values in one span of keys, in the order of their import. An import adds to its end. */
abstract class SeriesValues {
  @PrimaryColumn('text') kind!: SeriesKind;
  @PrimaryColumn('text') series!: string;
  /** The first key of the span. */
  @PrimaryColumn('bigint') start!: number;
  @Column('bigint', { name: 'last_key' }) lastKey!: number;
  /** Each key's distance from `start`, joined by commas. */
  @Column('text') offsets!: string;
  @Column('text') texts!: string;
  /** One digit for each value: the place of its quality in the hierarchy, where 0 is the best. */
  @Column('text') ranks!: string;
}

@Entity('series_blocks')
export class SeriesBlockRow extends SeriesValues {
  /** Where each value became known, joined by commas. */
  @Column('text') positions!: string;
  @Column('bigint', { name: 'first_position' }) firstPosition!: number;
  @Column('bigint', { name: 'last_position' }) lastPosition!: number;
}

/** The values of a chunk whose file has not closed. Nothing reads them until then, and an abandoned import's stay here. */
@Entity('staged_blocks')
export class StagedBlockRow extends SeriesValues {
  @PrimaryColumn('text') stream!: string;
  /** The chunk's position. */
  @PrimaryColumn('bigint') chunk!: number;
}

/** The names that a chunk was the first to use. They have numbers once its file has closed. */
@Entity('new_names')
export class NewNamesRow {
  /** The chunk's position. */
  @PrimaryColumn('bigint') chunk!: number;
  @Column('text') stream!: string;
  @Column('json') names!: readonly string[];
}

/** One version of a record. */
@Entity('records')
export class RecordRow {
  @PrimaryColumn('text') kind!: RecordKind;
  /** The calendar, series or security that it is about. */
  @PrimaryColumn('text') subject!: string;
  @PrimaryColumn('text') key!: string;
  @PrimaryColumn('bigint') position!: number;
  @Column('date') date!: string;
  @Column('json') fields!: Fields;
}
