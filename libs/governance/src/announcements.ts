import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { describeTerms, versionOn } from '@plumbline/engine';
import { type Origin, type Page, type PageRequest, ReadModels, sliceOf } from '@plumbline/event-log';
import { IndexRecords, Rebalances } from '@plumbline/indexes';
import { counted, listed, Refusal } from '@plumbline/refusal';
import { LessThanOrEqual } from 'typeorm';
import { changedFields } from './amendments';
import { Docket, type Dossier } from './docket';
import { AnnouncementRow } from './entities';
import { type Announcement, DecisionAnnounced, type ProposalTerms } from './events';
import type { Proposal } from './proposal';

export interface AnnouncementView extends Announcement {
  readonly time: string;
  readonly position: number;
  readonly supersededBy?: string;
}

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

export class ListAnnouncements extends Query<Page<AnnouncementView>> {
  constructor(
    /** By default, all. */
    readonly indexes: readonly string[] | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@CommandHandler(Announce)
export class AnnounceHandler implements ICommandHandler<Announce> {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
    private readonly rebalances: Rebalances,
    private readonly docket: Docket,
  ) {}

  async execute({ proposal: id, note, origin }: Announce): Promise<Announcement> {
    const { index } = await this.docket.proposal(id);
    return this.docket.sit(index, async (sitting) => {
      const earlier = await this.models.db.findBy(AnnouncementRow, { index });
      const retried = earlier.find(({ commandId }) => commandId === origin.cause.id);
      if (retried) return retried.announcement;

      const proposal = await this.docket.proposal(id, sitting.knownAt);
      const { status, terms, closed } = proposal;
      if (status !== 'approved')
        throw new Refusal('conflict', `only an approved decision is announced, and ${id} is ${status}`);
      if (proposal.announcement && !note)
        throw new Refusal('conflict', `${id} was announced as ${proposal.announcement}; to supersede that, add a note`);
      const superseded = new Set(earlier.flatMap(({ announcement }) => announcement.supersedes));
      const supersedes = sitting.proposals
        .filter(
          (other) =>
            other.id === id ||
            ((other.closed?.position ?? 0) < (closed?.position ?? 0) && overtakes(terms, other.terms)),
        )
        .flatMap((other) => other.announcement ?? [])
        .filter((each) => !superseded.has(each));
      const text = [...(await this.sentences(sitting, proposal)), ...(note ? [`Note: ${note}`] : [])].join(' ');
      const announcement = {
        id: `${index}-A${earlier.length + 1}`,
        index,
        proposal: id,
        kind: terms.kind,
        text,
        supersedes,
      };
      await sitting.append([DecisionAnnounced.of(announcement)], {
        ...origin,
        cause: { ...origin.cause, position: closed?.position },
      });
      return announcement;
    });
  }

  /** Made from the decision itself, so that a notice cannot name another date or security than the one decided. */
  private async sentences({ index, definition, mandate, knownAt }: Dossier, proposal: Proposal): Promise<string[]> {
    const { terms, opened } = proposal;
    const { restatedLevels, firstChange = '', largest } = await this.docket.recordedImpact(proposal);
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
      const before = versionOn(await this.records.mandate(index, opened.position), toDay(terms.date) + 1).definition;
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
      const decided = (await this.rebalances.of(mandate, knownAt, toDay(terms.reference))).filter(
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

@QueryHandler(ListAnnouncements)
export class ListAnnouncementsHandler implements IQueryHandler<ListAnnouncements> {
  constructor(private readonly models: ReadModels) {}

  async execute({ indexes, page, knownAt }: ListAnnouncements): Promise<Page<AnnouncementView>> {
    const rows = await this.models.db.find(AnnouncementRow, {
      where: { position: LessThanOrEqual(knownAt) },
      order: { position: 'ASC' },
    });
    const successors = new Map(
      rows.flatMap(({ announcement: { id, supersedes } }) => supersedes.map((old) => [old, id])),
    );
    const visible = rows.filter(({ index }) => indexes?.includes(index) ?? true);
    return sliceOf(
      visible.map(({ announcement, time, position }) => ({
        ...announcement,
        time,
        position,
        supersededBy: successors.get(announcement.id),
      })),
      page,
    );
  }
}
