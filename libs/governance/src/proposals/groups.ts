import { compareText } from '@plumbline/refusal';
import type { Proposal } from './proposal.aggregate';

/** By the position of each restatement of an index, the proposal that made it. */
export type RestatedBy = ReadonlyMap<number, string>;

/**
 * The open proposals, grouped so that any two with a cause in common are in one group. `proposals` are those of every
 * index, closed ones too. Each group is in the order of its ids.
 */
export function groupsOf(proposals: readonly Proposal[], restatedBy: RestatedBy): Proposal[][] {
  const byId = new Map(proposals.map((proposal) => [proposal.id, proposal]));
  const known = new Map<string, string[]>();
  const causesOf = ({ id, terms }: Proposal): string[] => {
    if (terms.kind === 'estimate') return [JSON.stringify([terms.series, terms.date, Number(terms.value)])];
    if (terms.kind === 'disregard') return [JSON.stringify([terms.series, terms.date])];
    if (terms.kind !== 'restatement') return [id];
    // A parent's restatement only passes on the causes that it had.
    const causes =
      known.get(id) ??
      terms.causes.flatMap((position) => {
        const parent = byId.get(restatedBy.get(position) ?? '');
        return parent ? causesOf(parent) : [String(position)];
      });
    known.set(id, [...new Set(causes)]);
    return causes;
  };

  let groups: { causes: ReadonlySet<string>; members: Proposal[] }[] = [];
  for (const proposal of proposals.filter(({ status }) => status === 'open')) {
    const own = causesOf(proposal);
    const joined = groups.filter(({ causes }) => own.some((cause) => causes.has(cause)));
    groups = groups.filter((group) => !joined.includes(group));
    groups.push({
      causes: new Set([...own, ...joined.flatMap(({ causes }) => [...causes])]),
      members: [...joined.flatMap(({ members }) => members), proposal],
    });
  }
  return groups.map(({ members }) => members.sort((a, b) => compareText(a.id, b.id)));
}
