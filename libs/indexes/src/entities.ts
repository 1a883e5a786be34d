import { ForwardMigration } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { LevelStatus } from './events';
import type { IndexStream } from './index-stream';

/** An index's stream, folded, so that a command need not read twenty years of events to decide. */
@Entity('index_streams')
export class IndexStreamRow {
  @PrimaryColumn('text') id!: string;
  @Column('json') state!: IndexStream;
}

@Entity('definitions')
export class DefinitionRow {
  @PrimaryColumn('text', { name: 'index_id' }) index!: string;
  @PrimaryColumn('integer') version!: number;
  @Column('bigint') position!: number;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('text', { array: true }) tickers!: string[];
  @Column('json') definition!: Definition;
}

@Entity('publications')
export class PublicationRow {
  @PrimaryColumn('text', { name: 'index_id' }) index!: string;
  @PrimaryColumn('integer', { name: 'stream_version' }) streamVersion!: number;
  @Column('bigint') position!: number;
  @Column('date', { name: 'first_date' }) from!: string;
  @Column('date', { name: 'last_date' }) to!: string;
  @Column('integer') days!: number;
  @Column('bigint', { name: 'inputs_at' }) inputsAt!: number;
  @Column('integer') follows!: number;
  @Column('integer', { name: 'definition_version' }) definitionVersion!: number;
  @Column('integer', { name: 'engine_version' }) engineVersion!: number;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('text') actor!: string;
  @Column('text') time!: string;
}

@Entity('levels')
export class LevelRow {
  @PrimaryColumn('text') ticker!: string;
  @PrimaryColumn('date') date!: string;
  @PrimaryColumn('bigint') position!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('text') level!: string;
  @Column('text') status!: LevelStatus;
  /** Joined by semicolons. */
  @Column('text') flags!: string;
  @Column('bigint', { name: 'inputs_at' }) inputsAt!: number;
}

/** The engine's state after a publication. A cache: one that is missing is calculated again. */
@Entity('snapshots')
export class SnapshotRow {
  @PrimaryColumn('text', { name: 'index_id' }) index!: string;
  @PrimaryColumn('integer', { name: 'stream_version' }) streamVersion!: number;
  @PrimaryColumn('integer', { name: 'engine_version' }) engineVersion!: number;
  @Column('text') state!: string;
}

export class CreateIndexes1797700000020 extends ForwardMigration {
  protected readonly sql: string = `
    create table index_streams (id text collate "C" primary key, state json not null);

    create table definitions (
      index_id text collate "C", version integer, position bigint not null, command_id text not null,
      tickers text[] not null, definition json not null,
      primary key (index_id, version)
    );
    create index on definitions using gin (tickers);

    create table publications (
      index_id text collate "C", stream_version integer, position bigint not null,
      first_date date not null, last_date date not null, days integer not null,
      inputs_at bigint not null, follows integer not null,
      definition_version integer not null, engine_version integer not null,
      command_id text not null, actor text not null, time text not null,
      primary key (index_id, stream_version)
    );
    create index on publications (index_id, last_date, position);
    create index on publications (command_id);

    create table levels (
      ticker text collate "C", date date, position bigint, index_id text not null,
      level text not null, status text not null, flags text not null, inputs_at bigint not null,
      primary key (ticker, date, position)
    );

    create table snapshots (
      index_id text collate "C", stream_version integer, engine_version integer, state text not null,
      primary key (index_id, stream_version, engine_version)
    );
  `;
}
