import { Body, Controller, HttpCode, Param, Post, Query, Req } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { User } from '@plumbline/access';
import type { Page } from '@plumbline/event-log';
import {
  CastVote,
  Consult,
  Embargo,
  ListProposals,
  PreviewProposal,
  ProposalStandings,
  Propose,
  ReadProposal,
  RecordReview,
  WithdrawProposal,
} from '@plumbline/governance';
import { ConfirmDay } from '@plumbline/indexes';
import type { FastifyRequest } from 'fastify';
import { Allow, SignedIn } from '../http/access.guard';
import { CommandRoute, Commands } from '../http/commands';
import { ApiProblems } from '../http/openapi';
import { type Known, MomentQuery, PageOf, ReadRoute, Reads } from '../http/reads';
import { IndexPath } from '../indexes/indexes.dto';
import { ProposalPreview } from './changes.dto';
import {
  Confirmation,
  ConfirmationRequest,
  MethodologyReview,
  Proposal,
  ProposalDetail,
  ProposalPath,
  ProposalRequest,
  ProposalsQuery,
  ReasonRequest,
  ReviewRequest,
  VoteRequest,
} from './proposals.dto';

const PROPOSERS = ['operator', 'committee'] as const;

@ApiTags('Governance')
@Controller('v1')
export class ProposalsController {
  constructor(
    private readonly commands: Commands,
    private readonly reads: Reads,
    private readonly embargo: Embargo,
    private readonly standings: ProposalStandings,
  ) {}

  @CommandRoute('indexes/:index/proposals', 'Propose a decision', Proposal, PROPOSERS)
  async propose(
    @Req() request: FastifyRequest,
    @Param() { index }: IndexPath,
    @Body() body: ProposalRequest,
  ): Promise<Proposal> {
    return this.standings.afterCommand(
      await this.commands.run(
        request,
        { command: 'propose', body: [index, body] },
        (origin, progress) => new Propose(index, body, origin, progress),
      ),
    );
  }

  @Post('indexes/:index/previews')
  @HttpCode(200)
  @Allow(...PROPOSERS)
  @ApiOperation({ summary: 'See what a proposal would do, without making it' })
  @ApiOkResponse({ type: ProposalPreview })
  @ApiProblems()
  previewProposal(
    @SignedIn() user: User,
    @Param() { index }: IndexPath,
    @Body() body: ProposalRequest,
  ): Promise<Known<ProposalPreview>> {
    return this.reads.at({}, (knownAt) => new PreviewProposal(index, body, user.name, knownAt));
  }

  @ReadRoute('proposals', 'List proposals, oldest first', PageOf(Proposal))
  listProposals(@Query() query: ProposalsQuery): Promise<Known<Page<Proposal>>> {
    return this.reads.at(query, (knownAt) => new ListProposals(query, query, knownAt));
  }

  @ReadRoute('proposals/:id', 'Read a proposal, with its impact and votes', ProposalDetail)
  async readProposal(
    @SignedIn() user: User,
    @Param() { id }: ProposalPath,
    @Query() query: MomentQuery,
  ): Promise<Known<ProposalDetail>> {
    const proposal = await this.reads.at(query, (knownAt) => new ReadProposal(id, knownAt));
    await this.embargo.proposalRead(user.name, id);
    return proposal;
  }

  @CommandRoute('proposals/:id/votes', 'Approve, reject, or stand aside', Proposal, ['committee'])
  async vote(
    @Req() request: FastifyRequest,
    @Param() { id }: ProposalPath,
    @Body() body: VoteRequest,
  ): Promise<Proposal> {
    return this.standings.afterCommand(
      await this.commands.run(
        request,
        { command: 'vote', body: [id, body] },
        (origin) => new CastVote(id, body, origin),
      ),
    );
  }

  @CommandRoute('proposals/:id/consultation', 'Make an open change of methodology material', Proposal, [
    'committee',
    'oversight',
  ])
  async consult(
    @Req() request: FastifyRequest,
    @Param() { id }: ProposalPath,
    @Body() { reason }: ReasonRequest,
  ): Promise<Proposal> {
    return this.standings.afterCommand(
      await this.commands.run(
        request,
        { command: 'consult', body: [id, reason] },
        (origin) => new Consult(id, reason, origin),
      ),
    );
  }

  @CommandRoute('proposals/:id/withdrawal', "Withdraw one's own proposal", Proposal, PROPOSERS)
  async withdraw(
    @Req() request: FastifyRequest,
    @Param() { id }: ProposalPath,
    @Body() { reason }: ReasonRequest,
  ): Promise<Proposal> {
    return this.standings.afterCommand(
      await this.commands.run(
        request,
        { command: 'withdraw', body: [id, reason] },
        (origin) => new WithdrawProposal(id, reason, origin),
      ),
    );
  }

  @CommandRoute('indexes/:index/confirmations', 'Confirm a large move, or going on without an input', Confirmation, [
    'operator',
  ])
  confirmDay(
    @Req() request: FastifyRequest,
    @Param() { index: name }: IndexPath,
    @Body() { date, reason, series, value, seen }: ConfirmationRequest,
  ): Promise<Confirmation> {
    const body = { name, date, reason, series, value, seen };
    return this.commands.run(request, { command: 'confirm', body }, (origin) => new ConfirmDay(body, origin));
  }

  @CommandRoute('indexes/:index/reviews', 'Record a review of the methodology', MethodologyReview, ['oversight'])
  recordReview(
    @Req() request: FastifyRequest,
    @Param() { index }: IndexPath,
    @Body() { findings }: ReviewRequest,
  ): Promise<MethodologyReview> {
    return this.commands.run(
      request,
      { command: 'review', body: [index, findings] },
      (origin) => new RecordReview(index, findings, origin),
    );
  }
}
