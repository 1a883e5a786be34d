import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock, type Origin, type UncommittedEvent } from '@plumbline/event-log';
import { LevelsRestated, Scenarios } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { Embargo } from '../disclosure/embargo';
import { ProposalClosed } from '../events';
import { Previews } from '../impact/previews';
import { GovernanceProcessManager } from '../processes/governance.process';
import { ProposalRevisions } from '../processes/proposal-revisions';
import { OpenAmendments } from './open-amendments';
import { ProposalStandings } from './proposal-standings';
import { ProposalValidator } from './proposal-validator';
import { attributionOf, type Ballot, decideApproval, decideVote, type Proposal } from './proposal.aggregate';
import { ProposalRepository, type UnitOfWork } from './proposal.repository';

export class CastVote extends Command<Proposal> {
  constructor(
    readonly id: string,
    readonly ballot: Omit<Ballot, 'voter'>,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(CastVote)
export class CastVoteHandler implements ICommandHandler<CastVote> {
  constructor(
    private readonly standings: ProposalStandings,
    private readonly proposals: ProposalRepository,
    private readonly processManager: GovernanceProcessManager,
    private readonly validator: ProposalValidator,
    private readonly previews: Previews,
    private readonly revisions: ProposalRevisions,
    private readonly amendments: OpenAmendments,
    private readonly embargo: Embargo,
    private readonly scenarios: Scenarios,
    private readonly clock: Clock,
  ) {}

  async execute({ id, ballot, origin }: CastVote): Promise<Proposal> {
    await this.processManager.run();
    const members = await this.standings.members();
    return this.proposals.withProposalLock(id, async (unitOfWork, proposal) => {
      if (proposal.votes.some(({ commandId }) => commandId === origin.cause.id)) return;
      const { vote, voters } = decideVote(
        proposal,
        { ...ballot, voter: origin.actor },
        { members, now: this.clock.now().toISOString() },
      );
      const caused = { ...origin, cause: { ...origin.cause, position: proposal.opened.position } };
      const conflict = ballot.choice === 'approve' && (await this.amendments.conflictOf(unitOfWork, proposal));
      if (conflict) {
        // The refusal quotes both changes.
        await this.embargo.proposalRead(origin.actor, id);
        throw new Refusal('conflict', `${id} cannot be approved: ${conflict}`);
      }
      const rejection = [ProposalClosed.of({ id, index: proposal.index, outcome: 'rejected', voters })];
      const effect = !voters
        ? []
        : ballot.choice === 'reject'
          ? rejection
          : await this.approval(unitOfWork, proposal, voters, caused);
      await unitOfWork.append([vote, ...effect], caused);
    });
  }

  /** The events that go into one append with the deciding vote. Restated levels are staged first, and named by them. */
  private async approval(
    unitOfWork: UnitOfWork,
    proposal: Proposal,
    voters: string[],
    origin: Origin,
  ): Promise<UncommittedEvent[]> {
    const { id, index, terms, proposers } = proposal;
    if (terms.kind !== 'restatement') await this.validator.validate(unitOfWork, terms);
    if (await this.revisions.reviseIfChanged(unitOfWork, proposal, origin)) {
      throw new Refusal('conflict', `what ${id} would do has just changed, so its votes have lapsed; read it again`);
    }
    const { scenario, impact } = await this.previews.of(unitOfWork, terms, attributionOf(proposal));
    const uncommitted = decideApproval(proposal, voters, impact, unitOfWork.definition);
    if (scenario.request.replacing.length > 0) {
      uncommitted.push(
        LevelsRestated.of({ index, proposal: id, proposers, ...(await this.scenarios.stage(scenario, origin)) }),
      );
    }
    return uncommitted;
  }
}
