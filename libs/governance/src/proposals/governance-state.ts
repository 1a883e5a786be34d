import type { StoredIndexRules } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import type { Proposal } from './proposal.aggregate';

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
}

export function nextProposalId({ index, proposals }: GovernanceState): string {
  return `${index}-${proposals.length + 1}`;
}
