import { currentVotes, type Proposal } from '@plumbline/governance';
import type { Notice } from './notice';

/** Not even a proposal's kind or due date is given: that an index may cease, and when, is under embargo. */
export function voteNotices(proposals: readonly Proposal[], now: Date): Notice[] {
  const time = now.toISOString();
  // Nobody can approve a change while its consultation is open.
  const due = proposals.filter(
    ({ status, consultationCloses = '' }) => status === 'open' && consultationCloses <= time,
  );
  return due.map((proposal): Notice => {
    const { id, index, revision, dueBy, proposers } = proposal;
    const isOverdue = dueBy < time.slice(0, 10);
    const excused = [...proposers, ...currentVotes(proposal).map(({ actor }) => actor)];
    return {
      topic: 'votes',
      key: `vote ${id} ${revision}${isOverdue ? ' overdue' : ''}`,
      sentence:
        `${id} waits for your vote${isOverdue ? ', which is overdue' : ''}.` +
        (revision > 1 ? ` It is now at revision ${revision}, and earlier votes have lapsed.` : ''),
      item: { proposal: id, index, revision, isOverdue },
      isFor: ({ name, roles }) => roles.includes('committee') && !excused.includes(name),
    };
  });
}
