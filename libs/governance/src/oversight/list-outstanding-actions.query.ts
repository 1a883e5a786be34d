import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { addMonths, type Day, isoDate, toDay } from '@plumbline/calendar';
import { decidedRulesOf } from '@plumbline/engine';
import { Clock, EventStore, mapInGroups, ReadModels } from '@plumbline/event-log';
import { type IndexView, Rebalances, SuspensionsService } from '@plumbline/indexes';
import { LessThanOrEqual } from 'typeorm';
import type { GovernanceState } from '../proposals/governance-state';
import { ProposalStandings } from '../proposals/proposal-standings';
import { ProposalRepository } from '../proposals/proposal.repository';
import { tallyOf } from '../proposals/tally';
import { ReviewRow } from '../read-model/entities';
import { isLevelOverdue } from '../schedules/timetable';
import { type AnnouncementDue, announcementsDue } from './announcements-due';

export interface GovernedIndex extends IndexView {
  readonly openProposals: readonly string[];
  readonly reviewDue?: string;
  /** One phrase for each thing that is to be done, and is not late. */
  readonly due: readonly string[];
  /** One phrase for each thing that should have been done by now. */
  readonly overdue: readonly string[];
}

/** Adds what people owe to each of some indexes. */
export class ListOutstandingActions extends Query<GovernedIndex[]> {
  constructor(
    readonly indexes: readonly IndexView[],
    readonly knownAt: number,
  ) {
    super();
  }
}

export function overdueFor(
  view: IndexView,
  { proposals, rules }: GovernanceState,
  reviewDue: string | undefined,
  now: Date,
): string[] {
  const today: Day = Math.floor(now.getTime() / 86_400_000);
  const { nextDate } = view;
  const delay = decidedRulesOf(rules).delays.find(({ from }) => isoDate(from) === nextDate);
  const isLate = nextDate && isLevelOverdue(rules, toDay(nextDate), now);
  return [
    ...(isLate
      ? [`the level of ${nextDate}${delay ? `, whose delay ran out at ${delay.until} (${delay.owner})` : ''}`]
      : []),
    ...proposals
      .filter(({ status, dueBy }) => status === 'open' && toDay(dueBy) < today)
      .map(({ id, dueBy }) => `the vote on ${id}, due ${dueBy}`),
    ...(reviewDue && toDay(reviewDue) < today ? [`the yearly review, due ${reviewDue}`] : []),
  ];
}

function deadlocksIn({ proposals }: GovernanceState, members: readonly string[]): string[] {
  return proposals
    .filter((proposal) => tallyOf(proposal, members).deadlock)
    .map(({ id }) => `a way out of the deadlock on ${id}, which \`plumbline proposal ${id}\` shows`);
}

@QueryHandler(ListOutstandingActions)
export class ListOutstandingActionsHandler implements IQueryHandler<ListOutstandingActions> {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly proposals: ProposalRepository,
    private readonly standings: ProposalStandings,
    private readonly rebalances: Rebalances,
    private readonly suspensions: SuspensionsService,
    private readonly clock: Clock,
  ) {}

  async execute({ indexes, knownAt }: ListOutstandingActions): Promise<GovernedIndex[]> {
    // In the past, it was as late as the next event.
    const now = new Date((await this.store.at(knownAt + 1))?.time ?? this.clock.now());
    const members = await this.standings.members(knownAt);
    return mapInGroups(indexes, async (view) => {
      const governance = await this.proposals.stateOf(view.id, knownAt);
      const where = { index: view.id, position: LessThanOrEqual(knownAt) };
      const lastReview = (await this.models.db.findOne(ReviewRow, { where, order: { position: 'DESC' } }))?.time.slice(
        0,
        10,
      );
      const since = view.liveFrom && view.state !== 'ended' ? (lastReview ?? view.liveFrom) : undefined;
      const reviewDue = since && isoDate(addMonths(toDay(since), 12));
      const openProposals = governance.proposals.filter(({ status }) => status === 'open').map(({ id }) => id);
      const announcements = await this.announcementsDue(view, governance);
      const today = now.toISOString().slice(0, 10);
      const due = announcements.filter(({ date }) => date >= today).map(({ phrase }) => phrase);
      const late = announcements.filter(({ date }) => date < today).map(({ phrase }) => phrase);
      return {
        ...view,
        openProposals,
        reviewDue,
        due: [...due, ...deadlocksIn(governance, members), ...(await this.suspensionsDue(view, governance))],
        overdue: [...overdueFor(view, governance, reviewDue, now), ...late],
      };
    });
  }

  private async suspensionsDue({ state }: IndexView, { rules, knownAt }: GovernanceState): Promise<string[]> {
    if (state === 'ended') return [];
    return [...(await this.suspensions.of(rules, knownAt))].map(
      ([id, pricedOn]) =>
        `the committee's decision whether to exclude ${id} or estimate its price: it is suspended, and carried at its price of ${isoDate(pricedOn)}`,
    );
  }

  private async announcementsDue({ state }: IndexView, governance: GovernanceState): Promise<AnnouncementDue[]> {
    const { rules, knownAt, proposals } = governance;
    // Most indexes never have a rebalance proposal, and are spared the query.
    if (state === 'ended' || !proposals.some(({ terms }) => terms.kind === 'rebalance')) return [];
    return announcementsDue(governance, await this.rebalances.pending(rules, knownAt));
  }
}
