import { type Day, isoDate, toDay, toInstant, utcDayOf } from '@plumbline/calendar';
import type { StoredIndexRules } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import type { Content, Opening } from '../events';
import { abridged } from '../impact/impact';
import type { Proposal } from './proposal.aggregate';

const DAYS_TO_VOTE = 2;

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

/** A vote is due by the day that it is about or, if that is past, two days after it can be taken. */
export function openingOf(
  governance: GovernanceState,
  content: Content,
  today: Day,
  consultation?: Opening['consultation'],
): Opening {
  const { index, definition } = governance;
  const opensOn = consultation ? utcDayOf(toInstant(consultation.closes)) : today;
  const { terms } = content;
  // A date that is brought forward must be voted on by the new day.
  const date = terms.kind === 'postpone' && terms.to < terms.date ? terms.to : terms.date;
  const dueBy = toDay(date) >= opensOn ? date : isoDate(opensOn + DAYS_TO_VOTE);
  return {
    id: nextProposalId(governance),
    index,
    ...content,
    impact: abridged(content.impact),
    quorum: definition.governance.quorum,
    dueBy,
    consultation,
  };
}
