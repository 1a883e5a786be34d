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
  @Column('json') file!: ImportedFile;
}

/** A run of one series' values from one file. Rows are only added: a correction is a block with a later position. */
@Entity('series_blocks')
export class SeriesBlockRow {
  @PrimaryColumn('text') kind!: SeriesKind;
  @PrimaryColumn('text') series!: string;
  @PrimaryColumn('bigint', { name: 'last_key' }) lastKey!: number;
  @PrimaryColumn('bigint') position!: number;
  /** The place of its quality in the hierarchy: 0 is the best. */
  @PrimaryColumn('smallint') rank!: number;
  @Column('bigint', { name: 'first_key' }) firstKey!: number;
  /** Each key's distance from the one before, joined by commas. */
  @Column('text') steps!: string;
  @Column('text') texts!: string;
}

/** A block whose file has not closed. Nothing reads it until then, and that of an abandoned import stays here. */
@Entity('staged_blocks')
export class StagedBlockRow extends SeriesBlockRow {
  @PrimaryColumn('text') stream!: string;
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
