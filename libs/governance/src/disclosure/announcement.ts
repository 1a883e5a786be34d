import { Refusal } from '@plumbline/refusal';
import type { Announcement } from '../events';
import { supersedes } from '../proposals/kinds/registry';
import type { Proposal } from '../proposals/proposal.aggregate';

/** An index's proposals, and what it has announced so far. */
export interface Disclosures {
  readonly proposals: readonly Proposal[];
  readonly earlier: readonly Announcement[];
}

/** A decision's announcement. It supersedes its own earlier one, and those of the decisions that it makes untrue. */
export function decideAnnouncement(
  proposal: Proposal,
  { proposals, earlier }: Disclosures,
  sentences: readonly string[],
  note: string | undefined,
): Announcement {
  const { id, index, status, terms } = proposal;
  if (status !== 'approved')
    throw new Refusal('conflict', `only an approved decision is announced, and ${id} is ${status}`);
  if (proposal.announcement && !note)
    throw new Refusal('conflict', `${id} was announced as ${proposal.announcement}; to supersede that, add a note`);
  const superseded = new Set(earlier.flatMap((announcement) => announcement.supersedes));
  const overtaken = overtakenBy(proposal, proposals);
  return {
    id: `${index}-A${earlier.length + 1}`,
    index,
    proposal: id,
    kind: terms.kind,
    text: [...sentences, ...(note ? [`Note: ${note}`] : [])].join(' '),
    supersedes: proposals
      .filter((other) => other.id === id || overtaken.includes(other))
      .flatMap((other) => other.announcement ?? [])
      .filter((each) => !superseded.has(each)),
  };
}

/** Also those that an overtaken decision had overtaken, as a date can be moved twice and announced once. */
function overtakenBy(proposal: Proposal, proposals: readonly Proposal[]): Proposal[] {
  const closedAt = ({ closed }: Proposal): number => closed?.position ?? 0;
  const earlier = proposals
    .filter((other) => other.status === 'approved' && closedAt(other) < closedAt(proposal))
    .sort((a, b) => closedAt(b) - closedAt(a));
  const overtaken: Proposal[] = [];
  for (const other of earlier)
    if ([proposal, ...overtaken].some(({ terms }) => supersedes(terms, other.terms, other.id))) overtaken.push(other);
  return overtaken;
}
