import { type Attribution, isProposable, type TermsOf } from '@plumbline/engine';
import type { UncommittedEvent } from '@plumbline/event-log';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import { DecisionTookEffect } from '@plumbline/indexes/plain';
import type { Definition } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import {
  type Choice,
  CommentAnswered,
  CommentRecorded,
  ConsultationOpened,
  DecisionAnnounced,
  type Outcome,
  OUTCOMES,
  ProposalClosed,
  ProposalOpened,
  ProposalRevised,
  type ProposalTerms,
  VoteCast,
} from '../events';
import { abridged, type Impact } from '../impact/impact';

export const PROPOSAL_STATUSES = ['open', ...OUTCOMES] as const;

interface Signed {
  readonly actor: string;
  readonly time: string;
  readonly commandId: string;
}

export interface Vote extends Signed {
  readonly choice: Choice;
  readonly reason: string;
  /** A vote on an earlier revision has lapsed. A recusal never does. */
  readonly revision: number;
}

export interface Comment extends Signed {
  readonly from: string;
  readonly text: string;
  readonly isConfidential: boolean;
  readonly reply?: string;
}

export interface Proposal {
  readonly id: string;
  readonly index: string;
  readonly status: 'open' | Outcome;
  readonly terms: ProposalTerms;
  readonly reason: string;
  readonly proposers: readonly string[];
  readonly quorum: number;
  readonly dueBy: string;
  readonly opened: Signed & { readonly position: number };
  readonly revision: number;
  /** The position of the event that holds its impact. */
  readonly impactAt: number;
  readonly votes: readonly Vote[];
  readonly consultationCloses?: string;
  /** If it became material after it was opened. */
  readonly madeMaterial?: Signed & { readonly position: number; readonly reason: string };
  readonly comments: readonly Comment[];
  readonly closed?: Signed & { readonly position: number };
  readonly announcement?: string;
}

export function proposalIdOf(event: UncommittedEvent): string | undefined {
  if (DecisionAnnounced.is(event)) return event.data.proposal;
  const isOwn = [
    ProposalOpened,
    ProposalRevised,
    VoteCast,
    ConsultationOpened,
    ProposalClosed,
    CommentRecorded,
    CommentAnswered,
  ].some(({ name }) => name === event.type);
  return isOwn ? (event.data as { id: string }).id : undefined;
}

export function evolveProposal(proposal: Proposal | undefined, event: LoggedEvent): Proposal {
  const { position, actor, time } = event;
  const signed = { actor, time, commandId: event.cause.id };
  if (ProposalOpened.is(event)) {
    const { id, index, terms, reason, proposers, quorum, dueBy, consultation } = event.data;
    const opening = {
      opened: { ...signed, position },
      revision: 1,
      impactAt: position,
      consultationCloses: consultation?.closes,
    };
    return { id, index, status: 'open', terms, reason, proposers, quorum, dueBy, ...opening, votes: [], comments: [] };
  }
  if (!proposal) throw new RangeError(`Event ${position} is about a proposal that was never opened`);
  if (ProposalRevised.is(event)) {
    const { terms, reason, proposers } = event.data;
    return { ...proposal, terms, reason, proposers, revision: proposal.revision + 1, impactAt: position };
  }
  if (VoteCast.is(event)) {
    const { choice, reason, revision } = event.data;
    return { ...proposal, votes: [...proposal.votes, { ...signed, choice, reason, revision }] };
  }
  if (ConsultationOpened.is(event)) {
    const { closes, dueBy, reason } = event.data;
    return {
      ...proposal,
      terms: proposal.terms.kind === 'methodology' ? { ...proposal.terms, isMaterial: true } : proposal.terms,
      // The votes so far were cast before the users had been heard.
      revision: proposal.revision + 1,
      dueBy,
      consultationCloses: closes,
      madeMaterial: { ...signed, position, reason },
    };
  }
  if (ProposalClosed.is(event)) {
    const impactAt = event.data.impact ? position : proposal.impactAt;
    return { ...proposal, status: event.data.outcome, closed: { ...signed, position }, impactAt };
  }
  if (CommentRecorded.is(event)) {
    const { from, text, isConfidential } = event.data;
    return { ...proposal, comments: [...proposal.comments, { ...signed, from, text, isConfidential }] };
  }
  if (CommentAnswered.is(event)) {
    const { comment, text } = event.data;
    return {
      ...proposal,
      comments: proposal.comments.map((each, at) => (at + 1 === comment ? { ...each, reply: text } : each)),
    };
  }
  return DecisionAnnounced.is(event) ? { ...proposal, announcement: event.data.id } : proposal;
}

/** Whether one of a proposal's votes stands, was changed by the member, or lapsed with its revision. */
export function fateOf(vote: Vote, { votes, revision }: Proposal): 'stands' | 'changed' | 'lapsed' {
  const later = votes.slice(votes.indexOf(vote) + 1);
  if (later.some((each) => each.actor === vote.actor && each.revision === vote.revision)) return 'changed';
  return vote.revision === revision || vote.choice === 'recuse' ? 'stands' : 'lapsed';
}

/** One for each member at most. */
export function currentVotes(proposal: Proposal): Vote[] {
  return proposal.votes.filter((vote) => fateOf(vote, proposal) === 'stands');
}

/** Whether what it would change is still to be kept from subscribers. A consultation is public from the start. */
export function isEmbargoed({ status, announcement, consultationCloses }: Proposal): boolean {
  return (status === 'open' || status === 'approved') && !announcement && !consultationCloses;
}

export function requireOpen({ id, status }: Proposal): void {
  if (status !== 'open')
    throw new Refusal('conflict', `${id} is closed: it ${status === 'lapsed' ? 'has' : 'was'} ${status}`);
}

export interface Ballot {
  readonly voter: string;
  readonly choice: Choice;
  readonly reason: string;
  /** The revision that the voter read, if they say. */
  readonly revision?: number;
}

/** The vote and, if it makes the quorum, the closing. `members` are today's committee: a leaver's vote counts no more. */
export function decideVote(
  proposal: Proposal,
  { voter, choice, reason, revision = proposal.revision }: Ballot,
  { members, now }: { readonly members: readonly string[]; readonly now: string },
): { vote: UncommittedEvent; voters?: string[] } {
  const { id, index, quorum } = proposal;
  requireOpen(proposal);
  if (proposal.proposers.includes(voter))
    throw new Refusal('forbidden', `${voter} counts as a proposer of ${id}, and cannot vote on it`);
  if (revision !== proposal.revision)
    throw new Refusal('conflict', `${id} is now at revision ${proposal.revision}; read it again before you vote`);
  const votes = currentVotes(proposal);
  const earlier = votes.find(({ actor }) => actor === voter);
  if (earlier?.choice === 'recuse') throw new Refusal('conflict', `${voter} has already stood aside from ${id}`);
  if (earlier?.choice === choice) throw new Refusal('conflict', `${voter} has already voted on ${id}, to ${choice} it`);
  if (choice === 'approve') requireConsulted(proposal, now);

  const voters = [
    ...votes.filter((each) => each.choice === choice && members.includes(each.actor)).map(({ actor }) => actor),
    voter,
  ];
  const vote = VoteCast.of({ id, index, choice, reason, revision, replaces: earlier?.choice });
  return choice !== 'recuse' && voters.length >= quorum ? { vote, voters } : { vote };
}

function requireConsulted({ id, consultationCloses, comments }: Proposal, now: string): void {
  if (consultationCloses && now < consultationCloses) {
    throw new Refusal(
      'conflict',
      `${id} is a material change, and cannot be approved before its consultation closes at ${consultationCloses}`,
    );
  }
  const unanswered = comments.findIndex(({ reply }) => reply === undefined);
  if (unanswered >= 0)
    throw new Refusal('conflict', `comment ${unanswered + 1} on ${id} needs a reply before the change can be approved`);
}

/** What an approval appends: the closing and, unless it is a restatement, the decision that the engine will apply. */
export function decideApproval(
  proposal: Proposal,
  voters: readonly string[],
  impact: Impact,
  { governance }: Definition,
): UncommittedEvent[] {
  const { id, index, terms } = proposal;
  if (impact.stop) throw new Refusal('conflict', `${id} cannot be approved, as the index would stop: ${impact.stop}`);
  const standingApproval = terms.kind === 'launch' && governance.rebalanceApproval === 'standing' ? true : undefined;
  const closing = ProposalClosed.of({
    id,
    index,
    outcome: 'approved',
    voters,
    standingApproval,
    impact: abridged(impact),
  });
  if (terms.kind === 'restatement') return [closing];
  return [closing, DecisionTookEffect.of({ index, decision: { ...terms, ...attributionOf(proposal) } })];
}

export function decideWithdrawal(proposal: Proposal, actor: string, reason: string): UncommittedEvent {
  const { id, index, terms, proposers } = proposal;
  requireOpen(proposal);
  if (!isProposable(terms.kind)) {
    throw new Refusal('conflict', `${id} was opened by the platform, and only the committee's vote closes it`);
  }
  if (!proposers.includes(actor)) throw new Refusal('forbidden', `only its proposer can withdraw ${id}`);
  return ProposalClosed.of({ id, index, outcome: 'withdrawn', reason });
}

/** The terms of a proposal that can be made material. Any other is refused. */
export function consultableTerms(proposal: Proposal): TermsOf<'methodology'> {
  const { id, terms, consultationCloses } = proposal;
  requireOpen(proposal);
  if (terms.kind !== 'methodology')
    throw new Refusal(
      'conflict',
      `only a change of methodology is consulted on, and ${id} is of the kind ${terms.kind}`,
    );
  if (consultationCloses)
    throw new Refusal('conflict', `${id} is material already, with a consultation until ${consultationCloses}`);
  return terms;
}

export type Contribution =
  | { readonly text: string; readonly from: string; readonly isConfidential: boolean }
  | { readonly text: string; readonly replyTo: number };

export function decideContribution(proposal: Proposal, contribution: Contribution, now: string): UncommittedEvent {
  const { id, index, consultationCloses = '', comments } = proposal;
  requireOpen(proposal);
  if ('replyTo' in contribution) {
    const { replyTo, text } = contribution;
    const comment = comments[replyTo - 1];
    if (!comment) throw new Refusal('not-found', `${id} has no comment ${replyTo}`);
    if (comment.reply !== undefined) throw new Refusal('conflict', `comment ${replyTo} on ${id} has its reply`);
    return CommentAnswered.of({ id, index, comment: replyTo, text });
  }
  // Until the vote begins, a late comment is still heard: it has to be answered like any other.
  if (now >= consultationCloses && currentVotes(proposal).some(({ choice }) => choice === 'approve')) {
    throw new Refusal(
      'conflict',
      `the consultation on ${id} closed at ${consultationCloses}, and the committee is voting`,
    );
  }
  return CommentRecorded.of({ id, index, ...contribution });
}

export function attributionOf({ id, opened }: Proposal): Attribution {
  return { proposal: id, position: opened.position };
}
