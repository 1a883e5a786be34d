import type { Terms } from '@plumbline/engine';
import { EventType } from '@plumbline/event-log/plain';
import { listed } from '@plumbline/refusal';
import type { Impact } from './impact/impact';
import { REGISTER_EVENTS } from './oversight/events';

// These share their index's stream. Until a decision is taken, its sentences say nothing of what it would change.

export interface RestatementTerms {
  readonly kind: 'restatement';
  /** The first day that the causes can affect. */
  readonly date: string;
  /** The positions of the imports, or of a parent's restatements, that it would take in. */
  readonly causes: readonly number[];
}

export type ProposalTerms = Terms | RestatementTerms;

interface About {
  /** The proposal's. */
  readonly id: string;
  readonly index: string;
}

/** What the votes bind to. */
export interface Content {
  readonly terms: ProposalTerms;
  readonly reason: string;
  /** None of them may vote on it. */
  readonly proposers: readonly string[];
  readonly impact: Impact;
}

/** When comments close, and a back-test of the old version against the new. */
export interface Consultation {
  readonly closes: string;
  readonly backtest: Impact;
}

export interface Opening extends About, Content {
  readonly quorum: number;
  /** A vote that is still open after this date is overdue. */
  readonly dueBy: string;
  /** For a change of methodology that is proposed as material. */
  readonly consultation?: Consultation;
}

export const ProposalOpened = new EventType<Opening>({
  name: 'ProposalOpened',
  stream: 'index-ID',
  meaning: 'A proposal was put before the committee, with its terms, its reason and a preview of its impact.',
  describe: ({ id, index, terms }) => ({ index, sentence: `Opened ${id}, a proposal of the kind ${terms.kind}.` }),
});

export const ProposalRevised = new EventType<About & Content>({
  name: 'ProposalRevised',
  stream: 'index-ID',
  meaning: "An open proposal's terms or impact changed, so the votes cast on it so far no longer count.",
  describe: ({ id, index }) => ({ index, sentence: `What ${id} would do has changed, so its votes have lapsed.` }),
});

export const CHOICES = ['approve', 'reject', 'recuse'] as const;
export type Choice = (typeof CHOICES)[number];

interface Voting extends About {
  readonly choice: Choice;
  readonly reason: string;
  readonly revision: number;
  /** The member's earlier vote on this revision, which no longer counts. */
  readonly replaces?: Choice;
}

export const VoteCast = new EventType<Voting>({
  name: 'VoteCast',
  stream: 'index-ID',
  meaning:
    'A committee member approved or rejected one revision of a proposal, or stood aside from it. It replaces any earlier vote of theirs.',
  describe: ({ id, index, choice, replaces }) => ({
    index,
    sentence:
      (choice === 'recuse' ? `Stood aside from ${id}` : `Voted to ${choice} ${id}`) +
      (replaces ? `, in place of a vote to ${replaces} it.` : '.'),
  }),
});

export const ConsultationOpened = new EventType<
  About & Consultation & { readonly reason: string; readonly dueBy: string }
>({
  name: 'ConsultationOpened',
  stream: 'index-ID',
  meaning:
    'A member or the oversight function made an open change of methodology material. It is public from then on, and the votes cast on it so far no longer count.',
  describe: ({ id, index, closes, reason }) => ({
    index,
    sentence: `Made ${id} a material change, with a consultation until ${closes}. Reason: ${reason}`,
  }),
});

export const OUTCOMES = ['approved', 'rejected', 'withdrawn', 'lapsed'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface Closing extends About {
  readonly outcome: Outcome;
  readonly voters?: readonly string[];
  readonly reason?: string;
  /** With a launch: the index's rebalances are approved for as long as they follow its rules. */
  readonly standingApproval?: boolean;
  /** What the decision did, as calculated when it was taken. */
  readonly impact?: Impact;
}

export const ProposalClosed = new EventType<Closing>({
  name: 'ProposalClosed',
  stream: 'index-ID',
  meaning: 'A proposal was approved, rejected or withdrawn, or it lapsed.',
  describe: ({ id, index, outcome, voters, reason, standingApproval }) => ({
    index,
    sentence:
      `${id} ${outcome === 'lapsed' ? 'has' : 'was'} ${outcome}${voters ? ` by ${listed(voters)}` : ''}` +
      `${standingApproval ? ', with standing approval of its rebalances' : ''}.${reason ? ` Reason: ${reason}` : ''}`,
  }),
});

export const CommentRecorded = new EventType<
  About & { readonly from: string; readonly text: string; readonly isConfidential: boolean }
>({
  name: 'CommentRecorded',
  stream: 'index-ID',
  meaning: 'A comment was received in the consultation on a proposal.',
  describe: ({ id, index, isConfidential }) => ({
    index,
    sentence: `Recorded a ${isConfidential ? 'confidential ' : ''}comment on ${id}.`,
  }),
});

export const CommentAnswered = new EventType<About & { readonly comment: number; readonly text: string }>({
  name: 'CommentAnswered',
  stream: 'index-ID',
  meaning: 'A comment in a consultation was given a reply.',
  describe: ({ id, index, comment }) => ({ index, sentence: `Replied to comment ${comment} on ${id}.` }),
});

export interface Announcement {
  readonly id: string;
  readonly index: string;
  readonly proposal: string;
  readonly kind: string;
  readonly text: string;
  readonly supersedes: readonly string[];
}

export const DecisionAnnounced = new EventType<Announcement>({
  name: 'DecisionAnnounced',
  stream: 'index-ID',
  meaning: 'An approved decision was made public, which ends its embargo.',
  describe: ({ id, index, text }) => ({ index, sentence: `Announced as ${id}: ${text}` }),
});

export interface Review {
  readonly index: string;
  readonly findings: string;
  /** A fresh back-test on today's facts, against what stands published. */
  readonly backtest: Impact;
}

export const MethodologyReviewed = new EventType<Review>({
  name: 'MethodologyReviewed',
  stream: 'index-ID',
  meaning:
    "An index's methodology was reviewed. It holds the findings, and a fresh back-test compared with the published levels.",
  describe: ({ index, findings }) => ({
    index,
    sentence: `Reviewed the methodology of ${index}. Findings: ${findings}`,
  }),
});

/** Kept outside the index's stream, so that reading never conflicts with a command. */
export const PendingDecisionRead = new EventType<{
  readonly index: string;
  readonly subject: string;
  readonly inBackup?: true;
}>({
  name: 'PendingDecisionRead',
  stream: 'read-HASH',
  meaning: 'A user read a proposal or a rebalance that had not been announced.',
  describe: ({ index, subject, inBackup }) => ({
    index,
    sentence: `${inBackup ? 'Took a backup that holds' : 'Read'} ${subject}, which has not been announced.`,
  }),
});

export const GOVERNANCE_EVENTS: readonly EventType[] = [
  ProposalOpened,
  ProposalRevised,
  VoteCast,
  ConsultationOpened,
  ProposalClosed,
  CommentRecorded,
  CommentAnswered,
  DecisionAnnounced,
  MethodologyReviewed,
  PendingDecisionRead,
  ...REGISTER_EVENTS,
];
