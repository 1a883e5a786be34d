import { Global, Module } from '@nestjs/common';
import type { Feature } from '@plumbline/event-log';
import { ContestedProFormas } from '@plumbline/indexes';
import { MarketDataModule } from '@plumbline/market-data';
import { AnnounceHandler } from './disclosure/announce.command';
import { ContributeHandler } from './disclosure/contribute.command';
import { Embargo } from './disclosure/embargo';
import { ListAnnouncementsHandler } from './disclosure/list-announcements.query';
import { ListConsultationsHandler } from './disclosure/list-consultations.query';
import { GOVERNANCE_EVENTS } from './events';
import { ChangedInputs } from './impact/changed-inputs';
import { JointImpact } from './impact/joint-impact';
import { Previews } from './impact/previews';
import { RestatedProFormas } from './impact/restated-pro-formas';
import { HandleComplaintHandler } from './oversight/handle-complaint.command';
import { ListCommunicationsHandler } from './oversight/list-communications.query';
import { ListComplaintsHandler } from './oversight/list-complaints.query';
import { ListOutstandingActionsHandler } from './oversight/list-outstanding-actions.query';
import { RecordCommunicationHandler } from './oversight/record-communication.command';
import { RecordComplaintHandler } from './oversight/record-complaint.command';
import { RecordReviewHandler } from './oversight/record-review.command';
import { RegisterRepository } from './oversight/register.repository';
import { EstimateRescissions } from './processes/estimate-rescissions';
import { GovernanceProcessManager } from './processes/governance.process';
import { ProcessCheckpoint } from './processes/process-checkpoint';
import { ProposalRevisions } from './processes/proposal-revisions';
import { RebalanceProposals } from './processes/rebalance-proposals';
import { Restatements } from './processes/restatements';
import { CastVoteHandler } from './proposals/cast-vote.command';
import { CastVotesHandler } from './proposals/cast-votes.command';
import { ConsultHandler } from './proposals/consult.command';
import { ListProposalsHandler } from './proposals/list-proposals.query';
import { OpenAmendments } from './proposals/open-amendments';
import { PreviewProposalHandler } from './proposals/preview-proposal.query';
import { ProposalStandings } from './proposals/proposal-standings';
import { ProposalValidator } from './proposals/proposal-validator';
import { ProposalRepository } from './proposals/proposal.repository';
import { ProposeHandler } from './proposals/propose.command';
import { ReadProposalGroupHandler } from './proposals/read-proposal-group.query';
import { ReadProposalHandler } from './proposals/read-proposal.query';
import { WithdrawProposalHandler } from './proposals/withdraw-proposal.command';
import { AnnouncementRow, ProposalRow, ReviewRow } from './read-model/entities';
import { governanceProjection } from './read-model/governance.projection';
import { CreateFollowUp1797700000051, CreateGovernance1797700000050 } from './read-model/migrations';
import { DayCauses } from './reconciliation/day-causes';
import { ListReconciliationsHandler } from './reconciliation/list-reconciliations.query';
import { ReconcileHandler } from './reconciliation/reconcile.command';
import { EndSignOffHandler } from './schedules/end-sign-off.command';
import { SignOffEnded, SignOffGiven } from './schedules/events';
import { GiveSignOffHandler } from './schedules/give-sign-off.command';
import { ListSignOffsHandler } from './schedules/list-sign-offs.query';
import { SignOffRepository } from './schedules/sign-off.repository';
import { Timetable } from './schedules/timetable';

export const GOVERNANCE: Feature = {
  events: [...GOVERNANCE_EVENTS, SignOffGiven, SignOffEnded],
  projections: [governanceProjection],
  entities: [ProposalRow, AnnouncementRow, ReviewRow],
  migrations: [CreateGovernance1797700000050],
  durableMigrations: [CreateFollowUp1797700000051],
  keptTables: [{ name: 'followed_up', orderBy: 'position' }],
};

const SERVICES = [
  ProposalRepository,
  ProcessCheckpoint,
  ProposalValidator,
  ProposalStandings,
  Previews,
  ChangedInputs,
  JointImpact,
  OpenAmendments,
  ProposalRevisions,
  Restatements,
  RebalanceProposals,
  EstimateRescissions,
  GovernanceProcessManager,
  Embargo,
  RegisterRepository,
  SignOffRepository,
  Timetable,
  DayCauses,
];
const COMMANDS = [
  ProposeHandler,
  CastVoteHandler,
  CastVotesHandler,
  ConsultHandler,
  WithdrawProposalHandler,
  ContributeHandler,
  AnnounceHandler,
  RecordReviewHandler,
  RecordComplaintHandler,
  HandleComplaintHandler,
  RecordCommunicationHandler,
  ReconcileHandler,
  GiveSignOffHandler,
  EndSignOffHandler,
];
const QUERIES = [
  PreviewProposalHandler,
  ListProposalsHandler,
  ReadProposalHandler,
  ReadProposalGroupHandler,
  ListConsultationsHandler,
  ListAnnouncementsHandler,
  ListOutstandingActionsHandler,
  ListComplaintsHandler,
  ListCommunicationsHandler,
  ListReconciliationsHandler,
  ListSignOffsHandler,
];

/** Global, so that the indexes module, which cannot import it, is given its port. */
@Global()
@Module({
  imports: [MarketDataModule],
  providers: [...SERVICES, ...COMMANDS, ...QUERIES, { provide: ContestedProFormas, useClass: RestatedProFormas }],
  exports: [GovernanceProcessManager, Embargo, ProposalRepository, ProposalStandings, Timetable, ContestedProFormas],
})
export class GovernanceModule {}
