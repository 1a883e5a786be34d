import type { FileKind, SeriesKind } from '@plumbline/books';
import type { Fields, RecordKind } from '@plumbline/engine';
import { ForwardMigration } from '@plumbline/event-log';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ImportedFile } from './events';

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

export class CreateMarketData1797700000010 extends ForwardMigration {
  protected readonly sql: string = `
    create table imports (
      position bigint primary key, stream_version integer not null, command_id text not null,
      kind text not null, actor text not null, time text not null, file json not null
    );
    create index on imports (command_id);
    create index on imports (kind, position);

    create table series_blocks (
      kind text collate "C", series text collate "C", last_key bigint, position bigint, rank smallint,
      first_key bigint not null, steps text not null, texts text not null,
      primary key (kind, series, last_key, position, rank)
    );

    create table staged_blocks (like series_blocks, stream text collate "C" not null);
    create index on staged_blocks (stream);
    -- Digits compress badly and slowly, so a block that fits in a page is left as it is.
    alter table series_blocks set (toast_tuple_target = 8160);
    alter table staged_blocks set (toast_tuple_target = 8160);
    create table records (
      kind text collate "C", subject text collate "C", key text collate "C", position bigint,
      date date not null, fields json not null,
      primary key (kind, subject, key, position)
    );
  `;
}
