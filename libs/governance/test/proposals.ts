import { ProposalOpened } from '../src/events';
import { type Differences, impactOf } from '../src/impact/impact';
import { evolveProposal, type Proposal, proposalIdOf } from '../src/proposals/proposal.aggregate';

export const ESTIMATE = { kind: 'estimate', series: 'A', date: '2024-09-16', value: '110' } as const;

export const impactWith = (differences: Partial<Differences> = {}) =>
  impactOf({ levels: [], weights: [], dependents: [], ...differences });

/** By default P-1, an estimate that the owner proposed and that takes two votes. */
export const opened = (changes = {}) =>
  ProposalOpened.of({
    id: 'P-1',
    index: 'P',
    terms: ESTIMATE,
    reason: 'The exchange was down',
    proposers: ['owner'],
    impact: impactWith(),
    quorum: 2,
    dueBy: '2024-09-20',
    ...changes,
  });

/** In the order in which they were opened. */
export function foldProposals(events): Proposal[] {
  const proposals = new Map();
  for (const event of events)
    proposals.set(proposalIdOf(event), evolveProposal(proposals.get(proposalIdOf(event)), event));
  return [...proposals.values()];
}
