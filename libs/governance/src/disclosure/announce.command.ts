import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { describeTerms } from '@plumbline/engine';
import { Clock, type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository, Rebalances } from '@plumbline/indexes';
import { counted } from '@plumbline/refusal';
import { type Announcement, DecisionAnnounced } from '../events';
import type { GovernanceState } from '../proposals/governance-state';
import { proposalKindOf } from '../proposals/kinds/registry';
import type { Proposal } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';
import { AnnouncementRow } from '../read-model/entities';
import { decideAnnouncement } from './announcement';
import { Embargo } from './embargo';

/** Lifts a decision's embargo. Announcing it again needs a note, and supersedes the earlier announcement. */
export class Announce extends Command<Announcement> {
  constructor(
    readonly proposal: string,
    readonly note: string | undefined,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(Announce)
export class AnnounceHandler implements ICommandHandler<Announce> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly rebalances: Rebalances,
    private readonly proposals: ProposalRepository,
    private readonly embargo: Embargo,
    private readonly clock: Clock,
  ) {}

  async execute({ proposal: id, note, origin }: Announce): Promise<Announcement> {
    const { index } = await this.proposals.get(id);
    return this.proposals.withIndexLock(index, async (unitOfWork) => {
      const earlier = await this.models.db.findBy(AnnouncementRow, { index });
      const retried = earlier.find(({ commandId }) => commandId === origin.cause.id);
      if (retried) return retried.announcement;

      const proposal = await this.proposals.get(id, unitOfWork.knownAt);
      const made = earlier.map(({ announcement }) => announcement);
      const sentences = await this.sentences(unitOfWork, proposal);
      const announcement = decideAnnouncement(
        proposal,
        { proposals: unitOfWork.proposals, earlier: made },
        sentences,
        note,
      );
      await unitOfWork.append([DecisionAnnounced.of(announcement)], {
        ...origin,
        cause: { ...origin.cause, position: proposal.closed?.position },
      });
      return announcement;
    });
  }

  /** Made from the decision itself, so that a notice cannot name another date or security than the one decided. */
  private async sentences(
    { index, definition, rules, knownAt }: GovernanceState,
    proposal: Proposal,
  ): Promise<string[]> {
    const { terms, opened, closed = opened } = proposal;
    const { restatedLevels, firstChange = '', largest } = await this.proposals.recordedImpact(proposal);
    const heading = `${index}, ${definition.name}:`;
    const size = largest?.basisPoints === undefined ? '' : `, by at most ${Math.abs(largest.basisPoints)} bp`;
    const restated =
      restatedLevels > 0
        ? [`That restates ${counted(restatedLevels, 'published level')} from ${firstChange} on${size}.`]
        : [];
    if (terms.kind === 'restatement')
      return [heading, 'the committee decided to take in corrected or late data.', ...restated];

    const details = await proposalKindOf(terms).announce(terms, {
      today: this.clock.today(),
      rulesBefore: await this.embargo.comparedWith(terms, await this.indexes.rules(index, closed.position), knownAt),
      rebalancesOn: async (date) =>
        (await this.rebalances.of(rules, knownAt, toDay(date))).filter(({ reference }) => reference === date),
    });
    return [heading, `the committee decided ${describeTerms(terms)}.`, ...details, ...restated];
  }
}
