import { isoDate, toDay } from '@plumbline/calendar';
import { versionOn } from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import {
  type Closing,
  ConsultationOpened,
  type Content,
  DecisionAnnounced,
  evolveProposal,
  fateOf,
  type Proposal,
  ProposalClosed,
  proposalIdOf,
  ProposalOpened,
  ProposalRevised,
  type Vote,
  VoteCast,
} from '@plumbline/governance/plain';
import { DecisionTookEffect } from '@plumbline/indexes/plain';
import type { Period } from '../../recalculate/figures';
import type { History } from '../../recalculate/history';
import { changesOf, type FieldChange } from './terms';

/** An impact, and the position of the event that records it. */
export type RecordedImpact = Content['impact'] & { readonly position: number };

export interface RecordedVote extends Vote {
  readonly position: number;
  readonly fate: ReturnType<typeof fateOf>;
  /** That of the revision which was voted on. */
  readonly impact: RecordedImpact;
}

/** A proposal, with all that its events say of it. */
export interface ProposalRecord extends Proposal {
  readonly votes: readonly RecordedVote[];
  /** That of its last revision. */
  readonly impact: RecordedImpact;
  readonly closing?: Closing;
  readonly announcedAt?: string;
  /** For a change of methodology: against the version that it would replace. */
  readonly changes: readonly FieldChange[];
}

/** Every proposal that an index has had. */
export class Proposals {
  readonly all: readonly ProposalRecord[];

  constructor(history: History) {
    const events = new Map<string, LoggedEvent[]>();
    for (const event of history.events) {
      const id = proposalIdOf(event);
      if (id !== undefined) events.set(id, [...(events.get(id) ?? []), event]);
    }
    this.all = [...events.values()].flatMap((own) => recordOf(own, history) ?? []);
  }

  named(id: string): ProposalRecord | undefined {
    return this.all.find((each) => each.id === id);
  }

  /** The approved proposal by which one no longer stands. */
  rescissionOf(id: string): ProposalRecord | undefined {
    return this.all.findLast(
      (each) =>
        each.status === 'approved' &&
        each.terms.kind === 'rescind' &&
        each.terms.rescinded === id &&
        !this.rescissionOf(each.id),
    );
  }

  /** The restatement that an import, or a parent's restatement, led to. */
  restatementFor(position: number): ProposalRecord | undefined {
    return this.all.findLast(({ terms }) => terms.kind === 'restatement' && terms.causes.includes(position));
  }
}

function recordOf(events: readonly LoggedEvent[], history: History): ProposalRecord | undefined {
  const proposal = events.reduce<Proposal | undefined>(evolveProposal, undefined);
  const impacts: RecordedImpact[] = [];
  for (const event of events) {
    if (ProposalOpened.is(event) || ProposalRevised.is(event))
      impacts.push({ ...event.data.impact, position: event.position });
    // A consultation starts a revision with the same impact.
    else if (ConsultationOpened.is(event)) impacts.push(...impacts.slice(-1));
  }
  const impact = impacts.at(-1);
  if (!proposal || !impact) return undefined;
  const { terms, closed } = proposal;
  const cast = VoteCast.among(events);
  const decidedBefore = DecisionTookEffect.among(history.events).filter(
    ({ position }) => position < (closed?.position ?? Infinity),
  );
  return {
    ...proposal,
    impact,
    votes: proposal.votes.map((vote, at) => ({
      ...vote,
      position: cast[at]?.position ?? 0,
      fate: fateOf(vote, proposal),
      impact: impacts[vote.revision - 1] ?? impact,
    })),
    closing: ProposalClosed.among(events)[0]?.data,
    announcedAt: DecisionAnnounced.among(events)[0]?.time,
    changes:
      terms.kind === 'methodology'
        ? changesOf(versionOn(history.rules(decidedBefore.length), toDay(terms.date) + 1).definition, terms)
        : [],
  };
}

export const WHY_LISTED = {
  dated: 'about a day of the period',
  heard: 'before the committee during the period',
  bears: "about an earlier day, and bears on the period's published levels",
} as const;

/** Why a proposal belongs to a period's records, if it does. `restatedBy` are those that changed any of its levels. */
export function whyListed(
  { id, terms, status, opened, closed, impact }: ProposalRecord,
  { from, to }: Period,
  restatedBy: ReadonlySet<string>,
): keyof typeof WHY_LISTED | undefined {
  const dates = [
    terms.date,
    ...(terms.kind === 'postpone' ? [terms.to] : []),
    ...(terms.kind === 'rebalance' ? [terms.reference] : []),
    ...(terms.kind === 'methodology' ? [isoDate(toDay(terms.date) + 1)] : []),
  ];
  if (dates.some((date) => date >= from && date <= to)) return 'dated';
  if (opened.time.slice(0, 10) <= to && (closed?.time ?? from) >= from) return 'heard';
  if (restatedBy.has(id)) return 'bears';
  // Not to restate is a decision about the levels that would have changed.
  const isUnapplied = terms.kind === 'restatement' && (status === 'open' || status === 'rejected');
  const [first = '', last = ''] = [impact.firstChange, impact.levels.at(-1)?.date];
  return isUnapplied && first <= to && last >= from ? 'bears' : undefined;
}

/** The standing votes that closed a proposal, each with its reason. */
export function decidingReasons({ votes, closing }: ProposalRecord): string {
  return votes
    .filter(({ actor, fate }) => fate === 'stands' && closing?.voters?.includes(actor))
    .map(({ actor, reason }) => `${actor}: "${reason}"`)
    .join('; ');
}
