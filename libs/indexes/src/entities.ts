import { ForwardMigration } from '@plumbline/event-log';
import type { Definition } from '@plumbline/methodologies';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { LevelStatus, Rebalance, RecordedDivisorChange, Restatement } from './events';
import type { IndexStream } from './index-stream';

/** A cache, which no projection fills. */
export const SNAPSHOTS_TABLE = 'snapshots';

/** An index's stream, folded, so that a command need not read twenty years of events to decide. */
@Entity('index_streams')
export class IndexStreamRow {
  @PrimaryColumn('text') id!: string;
  /** Of its last event. */
  @Column('bigint') position!: number;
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

/** A row that a publication made. It is known from `position` and, if a restatement replaces it, before `until`. */
abstract class PublishedRow {
  /** The position of the event that holds the publication. */
  @PrimaryColumn('bigint') publication!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('bigint') position!: number;
  @Column('bigint') until!: number;
}

/** The `until` of a row that stands. */
export const FOR_EVER = Number.MAX_SAFE_INTEGER;

@Entity('publications')
export class PublicationRow extends PublishedRow {
  @Column('date', { name: 'first_date' }) from!: string;
  @Column('date', { name: 'last_date' }) to!: string;
  @Column('integer') days!: number;
  @Column('bigint', { name: 'inputs_at' }) inputsAt!: number;
  @Column('json') without!: readonly number[];
  @Column('integer') decisions!: number;
  @Column('bigint') follows!: number;
  @Column('integer', { name: 'definition_version' }) definitionVersion!: number;
  @Column('integer', { name: 'engine_version' }) engineVersion!: number;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('text') actor!: string;
  @Column('text') time!: string;
}

@Entity('levels')
export class LevelRow extends PublishedRow {
  @PrimaryColumn('text') ticker!: string;
  @PrimaryColumn('date') date!: string;
  @Column('text') level!: string;
  @Column('text') status!: LevelStatus;
  /** Joined by semicolons. */
  @Column('text') flags!: string;
  @Column('bigint', { name: 'inputs_at' }) inputsAt!: number;
}

@Entity('rebalances')
export class RebalanceRow extends PublishedRow {
  @PrimaryColumn('text') ticker!: string;
  @PrimaryColumn('date') reference!: string;
  @Column('json') rebalance!: Rebalance;
}

@Entity('rebalance_effects')
export class RebalanceEffectRow extends PublishedRow {
  @PrimaryColumn('text') ticker!: string;
  @PrimaryColumn('date') reference!: string;
  @Column('date') date!: string;
}

@Entity('divisor_changes')
export class DivisorChangesRow extends PublishedRow {
  @Column('json') changes!: readonly RecordedDivisorChange[];
}

@Entity('restatements')
export class RestatementRow {
  @PrimaryColumn('bigint') position!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('json') restatement!: Restatement;
}

/** The engine's state after a publication. A cache: one that is missing is calculated again. */
@Entity(SNAPSHOTS_TABLE)
export class SnapshotRow {
  @PrimaryColumn('bigint') publication!: number;
  @PrimaryColumn('integer', { name: 'engine_version' }) engineVersion!: number;
  @Column('text') state!: string;
}

const PUBLISHED =
  'publication bigint, index_id text collate "C" not null, position bigint not null, until bigint not null';

export class CreateIndexes1797700000020 extends ForwardMigration {
  protected readonly sql: string = `
    create table index_streams (id text collate "C" primary key, position bigint not null, state json not null);
    create index on index_streams (position);

    create table restatements (position bigint primary key, index_id text not null, restatement json not null);

    create table definitions (
      index_id text collate "C", version integer, position bigint not null, command_id text not null,
      tickers text[] not null, definition json not null,
      primary key (index_id, version)
    );
    create index on definitions using gin (tickers);

    create table publications (
      ${PUBLISHED}, first_date date not null, last_date date not null, days integer not null,
      inputs_at bigint not null, without json not null, decisions integer not null, follows bigint not null,
      definition_version integer not null, engine_version integer not null,
      command_id text not null, actor text not null, time text not null,
      primary key (publication)
    );
    create index on publications (index_id, publication);
    create index on publications (index_id, last_date);
    create index on publications (command_id);

    create table levels (
      ${PUBLISHED}, ticker text collate "C", date date,
      level text not null, status text not null, flags text not null, inputs_at bigint not null,
      primary key (ticker, date, publication)
    );
    create index on levels (publication);

    create table rebalances (
      ${PUBLISHED}, ticker text collate "C", reference date, rebalance json not null,
      primary key (publication, ticker, reference)
    );
    create index on rebalances (index_id, reference);

    create table rebalance_effects (
      ${PUBLISHED}, ticker text collate "C", reference date, date date not null,
      primary key (publication, ticker, reference)
    );
    create index on rebalance_effects (index_id, reference);

    create table divisor_changes (${PUBLISHED}, changes json not null, primary key (publication));
    create index on divisor_changes (index_id, publication);

    create table snapshots (
      publication bigint, engine_version integer, state text not null,
      primary key (publication, engine_version)
    );
  `;
}
