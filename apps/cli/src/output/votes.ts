import type { ProposalDetail, ProposalStanding, Tally } from '@plumbline/governance';
import { listed } from '@plumbline/refusal';
import { section } from './sections';
import { alignedLines } from './table';

export function voteLines(proposal: ProposalDetail): string[] {
  const { approvals, rejections, quorum, votes } = proposal;
  const rows = votes.map(({ actor, choice, time, reason, appointedBy, appointedAt = '', ...vote }) => {
    const note = vote.isChanged ? 'changed' : vote.hasLapsed ? 'lapsed' : vote.hasLeft && 'has left';
    const appointment = appointedBy ? `appointed by ${appointedBy} at ${appointedAt}` : '';
    return [actor, note ? `${choice} (${note})` : choice, time, reason, appointment];
  });
  return section(`Votes: ${approvals} for and ${rejections} against; ${quorum} decide`, [
    ...(rows.length > 0 ? alignedLines(undefined, rows) : ['None yet.']),
    ...tallySentences(proposal),
  ]);
}

/** None for a vote that is going on as usual. */
export function tallySentences({ id, isSplit, deadlock, yetToVote }: ProposalStanding): string[] {
  if (deadlock) return [`The vote on ${id} is ${isSplit ? 'split and ' : ''}deadlocked. ${deadlock}`];
  if (!isSplit) return [];
  return [`The vote on ${id} is split. Yet to vote: ${listed(yetToVote) || 'nobody'}. A member may change their vote.`];
}

export function tallyFlags({ isSplit, deadlock }: Tally): string[] {
  return [...(isSplit ? ['split'] : []), ...(deadlock ? ['deadlocked'] : [])];
}
