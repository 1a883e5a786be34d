import { Module } from '@nestjs/common';
import { type Feature } from '@plumbline/event-log';
import { MarketDataModule } from '@plumbline/market-data';
import { Amendments } from './amendments';
import { AnnounceHandler, ListAnnouncementsHandler } from './announcements';
import { WithAttentionHandler } from './attention';
import { ListCommunicationsHandler, RecordCommunicationHandler } from './communications';
import { HandleComplaintHandler, ListComplaintsHandler, RecordComplaintHandler } from './complaints';
import { ContributeHandler, ListConsultationsHandler } from './consultation';
import { Docket } from './docket';
import { Embargo } from './embargo';
import {
  AnnouncementRow,
  CreateFollowUp1797700000051,
  CreateGovernance1797700000050,
  governanceProjection,
  ProposalRow,
  ReviewRow,
} from './entities';
import { GOVERNANCE_EVENTS } from './events';
import { FollowUp } from './follow-up';
import { ListProposalsHandler, ReadProposalHandler } from './list-proposals';
import { Previews } from './previews';
import { PreviewProposalHandler, ProposeHandler } from './propose';
import { RebalanceProposals } from './rebalance-proposals';
import { Registrar } from './registrar';
import { Restatements } from './restatements';
import { RecordReviewHandler } from './review';
import { Revisions } from './revisions';
import {
  EndSignOffHandler,
  GiveSignOffHandler,
  ListSignOffsHandler,
  SignOffEnded,
  SignOffGiven,
  SignOffs,
} from './schedules/sign-offs';
import { Timetable } from './schedules/timetable';
import { Vetting } from './vetting';
import { CastVoteHandler, WithdrawHandler } from './vote';

export const GOVERNANCE: Feature = {
  events: [...GOVERNANCE_EVENTS, SignOffGiven, SignOffEnded],
  projections: [governanceProjection],
  entities: [ProposalRow, AnnouncementRow, ReviewRow],
  migrations: [CreateGovernance1797700000050],
  durableMigrations: [CreateFollowUp1797700000051],
  keptTables: [{ name: 'followed_up', orderBy: 'position' }],
};

const SERVICES = [
  Docket,
  Amendments,
  Vetting,
  Previews,
  Revisions,
  Restatements,
  RebalanceProposals,
  FollowUp,
  Embargo,
  Registrar,
  SignOffs,
  Timetable,
];
const COMMANDS = [
  ProposeHandler,
  CastVoteHandler,
  WithdrawHandler,
  ContributeHandler,
  AnnounceHandler,
  RecordReviewHandler,
  RecordComplaintHandler,
  HandleComplaintHandler,
  RecordCommunicationHandler,
  GiveSignOffHandler,
  EndSignOffHandler,
];
const QUERIES = [
  PreviewProposalHandler,
  ListProposalsHandler,
  ReadProposalHandler,
  ListConsultationsHandler,
  ListAnnouncementsHandler,
  WithAttentionHandler,
  ListComplaintsHandler,
  ListCommunicationsHandler,
  ListSignOffsHandler,
];

@Module({
  imports: [MarketDataModule],
  providers: [...SERVICES, ...COMMANDS, ...QUERIES],
  exports: [FollowUp, Embargo, Docket, Timetable],
})
export class GovernanceModule {}
