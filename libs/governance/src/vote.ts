import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Directory } from '@plumbline/access';
import type { Draft, Origin } from '@plumbline/event-log';
import { DecisionTookEffect, LevelsRestated, Scenarios } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { Docket, type Sitting } from './docket';
import { ProposalClosed } from './events';
import { FollowUp } from './follow-up';
import { abridged } from './impact';
import { attributionOf, Previews } from './previews';
import { type Ballot, decideVote, decideWithdrawal, type Proposal } from './proposal';
import { Revisions } from './revisions';
import { Vetting } from './vetting';

export class CastVote extends Command<Proposal> {
  constructor(
    readonly id: string,
    readonly ballot: Omit<Ballot, 'voter'>,
    readonly origin: Origin,
  ) {
    super();
  }
}

export class Withdraw extends Command<Proposal> {
  constructor(
    readonly id: string,
    readonly reason: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(CastVote)
export class CastVoteHandler implements ICommandHandler<CastVote> {
  constructor(
    private readonly directory: Directory,
    private readonly docket: Docket,
    private readonly followUp: FollowUp,
    private readonly vetting: Vetting,
    private readonly previews: Previews,
    private readonly revisions: Revisions,
    private readonly scenarios: Scenarios,
  ) {}

  async execute({ id, ballot, origin }: CastVote): Promise<Proposal> {
    await this.followUp.run();
    const members = (await this.directory.active())
      .filter(({ roles }) => roles.includes('committee'))
      .map(({ name }) => name);
    return this.docket.sitOn(id, async (sitting, proposal) => {
      if (proposal.votes.some(({ commandId }) => commandId === origin.cause.id)) return;
      const { vote, voters } = decideVote(
        proposal,
        { ...ballot, voter: origin.actor },
        { members, now: new Date().toISOString() },
      );
      const caused = { ...origin, cause: { ...origin.cause, position: proposal.opened.position } };
      const rejection = [ProposalClosed.of({ id, index: proposal.index, outcome: 'rejected', voters })];
      const effect = !voters
        ? []
        : ballot.choice === 'reject'
          ? rejection
          : await this.approval(sitting, proposal, voters, caused);
      await sitting.append([vote, ...effect], caused);
    });
  }

  /** The events that go into one append with the deciding vote. Restated levels are staged first, and named by them. */
  private async approval(sitting: Sitting, proposal: Proposal, voters: string[], origin: Origin): Promise<Draft[]> {
    const { id, index, terms, proposers } = proposal;
    if (terms.kind !== 'restatement') await this.vetting.vet(sitting, terms);
    if (await this.revisions.reviseIfChanged(sitting, proposal, origin)) {
      throw new Refusal('conflict', `what ${id} would do has just changed, so its votes have lapsed; read it again`);
    }
    const { scenario, impact } = await this.previews.of(sitting, terms, attributionOf(proposal));
    if (impact.stop) throw new Refusal('conflict', `${id} cannot be approved, as the index would stop: ${impact.stop}`);

    const standingApproval =
      terms.kind === 'launch' && sitting.definition.governance.rebalanceApproval === 'standing' ? true : undefined;
    const drafts: Draft[] = [
      ProposalClosed.of({ id, index, outcome: 'approved', voters, standingApproval, impact: abridged(impact) }),
    ];
    if (terms.kind !== 'restatement')
      drafts.push(DecisionTookEffect.of({ index, decision: { ...terms, ...attributionOf(proposal) } }));
    if (scenario.request.replacing.length > 0) {
      drafts.push(
        LevelsRestated.of({ index, proposal: id, proposers, ...(await this.scenarios.stage(scenario, origin)) }),
      );
    }
    return drafts;
  }
}

@CommandHandler(Withdraw)
export class WithdrawHandler implements ICommandHandler<Withdraw> {
  constructor(private readonly docket: Docket) {}

  execute({ id, reason, origin }: Withdraw): Promise<Proposal> {
    return this.docket.sitOn(id, async (sitting, proposal) => {
      if (proposal.closed?.commandId !== origin.cause.id)
        await sitting.append([decideWithdrawal(proposal, origin.actor, reason)], origin);
    });
  }
}
