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
  const { id, index, status, terms, closed } = proposal;
  if (status !== 'approved')
    throw new Refusal('conflict', `only an approved decision is announced, and ${id} is ${status}`);
  if (proposal.announcement && !note)
    throw new Refusal('conflict', `${id} was announced as ${proposal.announcement}; to supersede that, add a note`);
  const superseded = new Set(earlier.flatMap((announcement) => announcement.supersedes));
  const isOvertaken = (other: Proposal): boolean =>
    (other.closed?.position ?? 0) < (closed?.position ?? 0) && supersedes(terms, other.terms);
  return {
    id: `${index}-A${earlier.length + 1}`,
    index,
    proposal: id,
    kind: terms.kind,
    text: [...sentences, ...(note ? [`Note: ${note}`] : [])].join(' '),
    supersedes: proposals
      .filter((other) => other.id === id || isOvertaken(other))
      .flatMap((other) => other.announcement ?? [])
      .filter((each) => !superseded.has(each)),
  };
}
