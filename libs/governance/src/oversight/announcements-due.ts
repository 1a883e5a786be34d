import { toDay } from '@plumbline/calendar';
import { cessationDay, launchDay } from '@plumbline/engine';
import { digestOf, type RebalanceView } from '@plumbline/indexes';
import type { GovernanceState } from '../proposals/governance-state';
import type { Proposal } from '../proposals/proposal.aggregate';
import { notRescinded } from '../proposals/rescissions';

export interface AnnouncementDue {
  /** The update's announcement date. */
  readonly date: string;
  /** What is owed, and the next step towards it. */
  readonly phrase: string;
}

/**
 * The announcements owed for the updates that are decided and have yet to take effect. An update with standing approval
 * has no proposal to announce, and one that has taken effect can no longer be announced ahead, so neither owes one.
 */
export function announcementsDue(governance: GovernanceState, pending: readonly RebalanceView[]): AnnouncementDue[] {
  const { index, rules, definition } = governance;
  // A family's tickers share one update, and one proposal.
  const updates = [...new Map(pending.map((update) => [update.reference, update])).values()];
  return updates.flatMap((update) => {
    const { kind, announcement, date } = update;
    const isLive = toDay(date) >= launchDay(rules) && toDay(date) <= cessationDay(rules);
    const proposal = proposalFor(update, digestOf(pending, update.reference), governance);
    if (!announcement || !isLive || !proposal || proposal.announcement) return [];
    const { id, status } = proposal;
    if (status === 'rejected' && definition.governance.rebalanceApproval === 'standing') return [];
    const announce = `run \`plumbline announce ${id}\` on or after that day`;
    const step =
      status === 'rejected'
        ? `${id} was rejected, so first run \`plumbline propose ${index} postpone\` or \`plumbline propose ${index} weights\``
        : `${status === 'open' ? `once the committee has approved ${id}, ` : ''}${announce}`;
    return [{ date: announcement, phrase: `the announcement of the ${kind} of ${date}, due ${announcement}: ${step}` }];
  });
}

/** The decision that lets an update take effect or, failing one, the latest vote on it. */
function proposalFor(
  { reference, date }: RebalanceView,
  digest: string,
  { proposals }: GovernanceState,
): Proposal | undefined {
  const current = notRescinded(proposals);
  const own = current.filter(
    ({ terms, status }) =>
      terms.kind === 'rebalance' && terms.reference === reference && terms.digest === digest && status !== 'lapsed',
  );
  const weights = current.filter(({ terms }) => terms.kind === 'weights' && terms.date === date);
  return [...own, ...weights].find(({ status }) => status === 'approved') ?? own.at(-1);
}
