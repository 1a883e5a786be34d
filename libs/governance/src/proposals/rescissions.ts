import type { Proposal } from './proposal.aggregate';

/** The approved proposal by which one no longer stands, if there is one. */
export function rescissionOf(id: string, proposals: readonly Proposal[]): Proposal | undefined {
  return proposals.findLast(
    (each) =>
      each.status === 'approved' &&
      each.terms.kind === 'rescind' &&
      each.terms.rescinded === id &&
      !rescissionOf(each.id, proposals),
  );
}

/** All but those whose outcome has been rescinded. */
export function notRescinded(proposals: readonly Proposal[]): readonly Proposal[] {
  const rescissions = proposals.filter(({ terms }) => terms.kind === 'rescind');
  return proposals.filter(({ id }) => !rescissionOf(id, rescissions));
}

/** By position: whether the committee has taken in a late fact. One that it has declined, or has yet to decide, is false. */
export function lateFactsOf(proposals: readonly Proposal[]): Map<number, boolean> {
  const decided = proposals.toSorted((a, b) => (a.closed?.position ?? 0) - (b.closed?.position ?? 0));
  return new Map(
    decided.flatMap(({ terms, status }): [number, boolean][] => {
      const as = (isTaken: boolean, positions: readonly number[] = []): [number, boolean][] =>
        positions.map((position) => [position, isTaken]);
      if (terms.kind === 'restatement' && status !== 'lapsed') return as(status === 'approved', terms.causes);
      return terms.kind === 'rescind' && status === 'approved'
        ? [...as(true, terms.takesIn), ...as(false, terms.setsAside)]
        : [];
    }),
  );
}
