import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { describeTerms, versionOn } from '@plumbline/engine';
import { type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository, Rebalances } from '@plumbline/indexes';
import { counted, listed, Refusal } from '@plumbline/refusal';
import { type Announcement, DecisionAnnounced, type ProposalTerms } from '../events';
import type { GovernanceState } from '../proposals/governance-state';
import { changedFields } from '../proposals/kinds/amendments';
import type { Proposal } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';
import { AnnouncementRow } from '../read-model/entities';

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
  ) {}

  async execute({ proposal: id, note, origin }: Announce): Promise<Announcement> {
    const { index } = await this.proposals.get(id);
    return this.proposals.withIndexLock(index, async (unitOfWork) => {
      const earlier = await this.models.db.findBy(AnnouncementRow, { index });
      const retried = earlier.find(({ commandId }) => commandId === origin.cause.id);
      if (retried) return retried.announcement;

      const proposal = await this.proposals.get(id, unitOfWork.knownAt);
      const { status, terms, closed } = proposal;
      if (status !== 'approved')
        throw new Refusal('conflict', `only an approved decision is announced, and ${id} is ${status}`);
      if (proposal.announcement && !note)
        throw new Refusal('conflict', `${id} was announced as ${proposal.announcement}; to supersede that, add a note`);
      const superseded = new Set(earlier.flatMap(({ announcement }) => announcement.supersedes));
      const supersedes = unitOfWork.proposals
        .filter(
          (other) =>
            other.id === id ||
            ((other.closed?.position ?? 0) < (closed?.position ?? 0) && overtakes(terms, other.terms)),
        )
        .flatMap((other) => other.announcement ?? [])
        .filter((each) => !superseded.has(each));
      const text = [...(await this.sentences(unitOfWork, proposal)), ...(note ? [`Note: ${note}`] : [])].join(' ');
      const announcement = {
        id: `${index}-A${earlier.length + 1}`,
        index,
        proposal: id,
        kind: terms.kind,
        text,
        supersedes,
      };
      await unitOfWork.append([DecisionAnnounced.of(announcement)], {
        ...origin,
        cause: { ...origin.cause, position: closed?.position },
      });
      return announcement;
    });
  }

  /** Made from the decision itself, so that a notice cannot name another date or security than the one decided. */
  private async sentences(
    { index, definition, rules, knownAt }: GovernanceState,
    proposal: Proposal,
  ): Promise<string[]> {
    const { terms, opened } = proposal;
    const { restatedLevels, firstChange = '', largest } = await this.proposals.recordedImpact(proposal);
    const heading = `${index}, ${definition.name}:`;
    const size = largest?.basisPoints === undefined ? '' : `, by at most ${Math.abs(largest.basisPoints)} bp`;
    const restated =
      restatedLevels > 0
        ? [`That restates ${counted(restatedLevels, 'published level')} from ${firstChange} on${size}.`]
        : [];
    if (terms.kind === 'restatement')
      return [heading, 'the committee decided to take in corrected or late data.', ...restated];

    const details: string[] = [];
    if (terms.kind === 'methodology') {
      const before = versionOn(await this.indexes.rules(index, opened.position), toDay(terms.date) + 1).definition;
      details.push(`The changes are: ${changedFields(before, terms.definition).join('; ')}.`);
    }
    if (terms.kind === 'cease') {
      const notice = toDay(terms.date) - Math.floor(Date.now() / 86_400_000);
      details.push(
        notice > 0
          ? `This gives ${counted(notice, 'day')} of notice.`
          : 'That date has come, so this gives no advance notice.',
      );
    }
    if (terms.kind === 'rebalance') {
      const decided = (await this.rebalances.of(rules, knownAt, toDay(terms.reference))).filter(
        ({ reference }) => reference === terms.reference,
      );
      for (const { ticker, additions, deletions } of decided)
        details.push(
          `${ticker} adds ${listed(additions) || 'nothing'}, and deletes ${listed(deletions) || 'nothing'}.`,
        );
    }
    return [heading, `the committee decided ${describeTerms(terms)}.`, ...details, ...restated];
  }
}

/** Whether one decision makes what was announced of an earlier one untrue. */
function overtakes(later: ProposalTerms, earlier: ProposalTerms): boolean {
  const subjectOf = (terms: ProposalTerms): string =>
    'series' in terms
      ? `input ${terms.series}`
      : `${terms.kind} ${'id' in terms ? terms.id : 'ticker' in terms ? terms.ticker : ''}`;
  if (later.kind === 'postpone')
    return earlier.kind === 'postpone'
      ? earlier.to === later.date
      : earlier.kind === 'rebalance' && earlier.date === later.date;
  if (later.kind === 'cease') return earlier.kind === 'cease';
  const addsUp = ['restatement', 'exclude', 'include'].includes(later.kind);
  return !addsUp && later.date === earlier.date && subjectOf(later) === subjectOf(earlier);
}
