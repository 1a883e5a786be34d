import { describeTerms } from '@plumbline/engine';
import type { ProposalTerms } from '../events';
import { currentVotes, isEmbargoed, type Proposal } from './proposal.aggregate';

/** Says that a proposal exists and where it stands, and nothing of what it would change. */
export interface ProposalSummary extends Pick<
  Proposal,
  'id' | 'index' | 'status' | 'proposers' | 'quorum' | 'dueBy' | 'revision' | 'announcement'
> {
  readonly kind: ProposalTerms['kind'];
  readonly approvals: number;
  readonly rejections: number;
  readonly openedAt: string;
  readonly isEmbargoed: boolean;
}

export function summaryOf(proposal: Proposal): ProposalSummary {
  const { id, index, terms, status, proposers, quorum, dueBy, revision, announcement, opened } = proposal;
  const count = (choice: string): number => currentVotes(proposal).filter((vote) => vote.choice === choice).length;
  const tally = { approvals: count('approve'), rejections: count('reject'), quorum };
  return {
    id,
    index,
    kind: terms.kind,
    status,
    ...tally,
    proposers,
    openedAt: opened.time,
    dueBy,
    revision,
    announcement,
    isEmbargoed: isEmbargoed(proposal),
  };
}

export function describeProposal(terms: ProposalTerms): string {
  return terms.kind === 'restatement' ? 'to restate its published levels' : describeTerms(terms);
}
