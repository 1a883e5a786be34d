import { type Day, isoDate, toDay, toInstant, utcDayOf } from '@plumbline/calendar';
import type { StoredIndexRules } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import type { Content, Opening, ProposalTerms } from '../events';
import { abridged } from '../impact/impact';
import type { Proposal } from './proposal.aggregate';

const DAYS_TO_VOTE = 2;
const MS_PER_DAY = 86_400_000;

/** One index and its proposals, as known at one position. */
export interface GovernanceState {
  readonly index: string;
  readonly knownAt: number;
  readonly rules: StoredIndexRules;
  /** The version in force on its next day. Its governance is the one that applies. */
  readonly definition: Definition;
  readonly lastPublished?: string;
  /** In the order in which they were opened. */
  readonly proposals: readonly Proposal[];
  /** The position up to which late facts have been examined for this index, if that is past the process manager's checkpoint. */
  readonly examinedThrough?: number;
}

export function nextProposalId({ index, proposals }: GovernanceState): string {
  return `${index}-${proposals.length + 1}`;
}

/** When a consultation that opens now closes. */
export function consultationClosing({ definition }: GovernanceState, now: Date): string {
  return new Date(now.getTime() + definition.governance.consultationDays * MS_PER_DAY).toISOString();
}

/** A vote is due by the day that it is about or, if that is past, two days after it can be taken. */
export function dueDateOf(terms: ProposalTerms, today: Day, consultationCloses?: string): string {
  const opensOn = consultationCloses ? utcDayOf(toInstant(consultationCloses)) : today;
  // A date that is brought forward must be voted on by the new day.
  const date = terms.kind === 'postpone' && terms.to < terms.date ? terms.to : terms.date;
  return toDay(date) >= opensOn ? date : isoDate(opensOn + DAYS_TO_VOTE);
}

export function openingOf(
  governance: GovernanceState,
  content: Content,
  today: Day,
  consultation?: Opening['consultation'],
): Opening {
  const { index, definition } = governance;
  return {
    id: nextProposalId(governance),
    index,
    ...content,
    impact: abridged(content.impact),
    quorum: definition.governance.quorum,
    dueBy: dueDateOf(content.terms, today, consultation?.closes),
    consultation,
  };
}
