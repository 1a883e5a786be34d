import type { Definition } from '@plumbline/methodologies';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { LevelStatus, Rebalance, RecordedDivisorChange, Restatement } from '../events';
import type { IndexAggregate } from '../index.aggregate';

/** A cache, which no projection fills. */
export const SNAPSHOTS_TABLE = 'snapshots';

/** An index's stream, folded, so that a command need not read twenty years of events to decide. */
@Entity('index_streams')
export class IndexStreamRow {
  @PrimaryColumn('text') id!: string;
  /** Of its last event. */
  @Column('bigint') position!: number;
  @Column('json') state!: IndexAggregate;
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
  @Column('text', { nullable: true }) state?: string | null;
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
