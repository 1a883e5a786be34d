import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Announcement } from '../events';
import type { Proposal } from '../proposals/proposal.aggregate';

/** A proposal as it stood from one of its events until the next. */
@Entity('proposals')
export class ProposalRow {
  @PrimaryColumn('text') id!: string;
  @PrimaryColumn('bigint') position!: number;
  @Column('bigint') until!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('text') status!: Proposal['status'];
  @Column('json') proposal!: Proposal;
}

@Entity('announcements')
export class AnnouncementRow {
  @PrimaryColumn('bigint') position!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('text') time!: string;
  @Column('text', { name: 'command_id' }) commandId!: string;
  @Column('json') announcement!: Announcement;
}

@Entity('reviews')
export class ReviewRow {
  @PrimaryColumn('bigint') position!: number;
  @Column('text', { name: 'index_id' }) index!: string;
  @Column('text') time!: string;
}
