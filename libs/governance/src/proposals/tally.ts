import { isProposable } from '@plumbline/engine';
import { counted, listed } from '@plumbline/refusal';
import { currentVotes, type Proposal } from './proposal.aggregate';

/** How the vote on an open proposal stands. */
export interface Tally {
  /** Members have voted both ways. */
  readonly isSplit: boolean;
  /** The members who may vote on it, and have not. */
  readonly yetToVote: readonly string[];
  /** If too few are left for either side to reach the quorum: a sentence that says so, with the way forward. */
  readonly deadlock?: string;
}

/** `members` are the committee of the moment: a leaver's vote counts no more. */
export function tallyOf(proposal: Proposal, members: readonly string[]): Tally {
  const { status, proposers, quorum, terms } = proposal;
  if (status !== 'open') return { isSplit: false, yetToVote: [] };
  const choices = new Map(currentVotes(proposal).map(({ actor, choice }) => [actor, choice]));
  const voters = members.filter((member) => !proposers.includes(member) && choices.get(member) !== 'recuse');
  const count = (choice: string): number => voters.filter((voter) => choices.get(voter) === choice).length;
  const yetToVote = voters.filter((voter) => !choices.has(voter));
  const tally = { isSplit: count('approve') > 0 && count('reject') > 0, yetToVote };
  const lacking = quorum - Math.max(count('approve'), count('reject')) - yetToVote.length;
  if (lacking <= 0) return tally;

  const ways = [
    ...(voters.length >= quorum ? ['a member can change their vote'] : []),
    `an admin can appoint ${counted(lacking, 'more member')}`,
    ...(isProposable(terms.kind) ? ['its proposer can withdraw it'] : []),
  ];
  const deadlock = `Too few members are left to reach the quorum of ${quorum}. To go on, ${listed(ways, 'or')}.`;
  return { ...tally, deadlock };
}
