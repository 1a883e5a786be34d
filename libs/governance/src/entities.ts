import { ForwardMigration, insertRows, type Projection } from '@plumbline/event-log';
import { FOR_EVER } from '@plumbline/indexes';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { type Announcement, DecisionAnnounced, MethodologyReviewed } from './events';
import { evolveProposal, type Proposal, proposalIdOf } from './proposal';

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

export class CreateGovernance1797700000050 extends ForwardMigration {
  protected readonly sql: string = `
    create table proposals (
      id text collate "C", position bigint, until bigint not null, index_id text not null, status text not null,
      proposal json not null, primary key (id, position)
    );
    create index on proposals (index_id, until);

    create table announcements (
      position bigint primary key, index_id text not null, time text not null, command_id text not null, announcement json not null
    );
    create table reviews (position bigint primary key, index_id text not null, time text not null);
    create index on reviews (index_id, position);
  `;
}

export class CreateFollowUp1797700000051 extends ForwardMigration {
  protected readonly sql: string = `
    create table plumbline.followed_up (position bigint not null, only_row boolean primary key default true check (only_row));
    insert into plumbline.followed_up values (0);
  `;
}

export const governanceProjection: Projection = {
  name: 'governance',
  version: 1,
  async apply(events, { db }) {
    for (const event of events) {
      const { position, time } = event;
      const id = proposalIdOf(event);
      if (id !== undefined) {
        const proposal = evolveProposal((await db.findOneBy(ProposalRow, { id, until: FOR_EVER }))?.proposal, event);
        await db.update(ProposalRow, { id, until: FOR_EVER }, { until: position });
        await insertRows(db, ProposalRow, [
          { id, position, until: FOR_EVER, index: proposal.index, status: proposal.status, proposal },
        ]);
      }
      if (DecisionAnnounced.is(event)) {
        await insertRows(db, AnnouncementRow, [
          { position, index: event.data.index, time, commandId: event.cause.id, announcement: event.data },
        ]);
      }
      if (MethodologyReviewed.is(event)) await insertRows(db, ReviewRow, [{ position, index: event.data.index, time }]);
    }
  },
};
