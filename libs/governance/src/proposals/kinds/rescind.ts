import { decisionsOf, isProposable, type TermsOf } from '@plumbline/engine';
import { quoted, Refusal } from '@plumbline/refusal';
import type { GovernanceState } from '../governance-state';
import type { Proposal } from '../proposal.aggregate';
import { rescissionOf } from '../rescissions';
import { type RequestedKind, TO_LAST_CLOSE } from './proposal-kind';

export const rescind: RequestedKind<'rescind'> = {
  parse: ({ proposal }, governance) => rescissionTermsFor(proposalNamed(proposal, governance)),
  validate({ rescinded, subject, date }, { governance }) {
    const { index, rules, proposals, lastPublished = '' } = governance;
    const { status, terms, closed } = proposalNamed(rescinded, governance);
    const conflict = (reason: string): Refusal => new Refusal('conflict', reason);
    if (status === 'open') throw conflict(`${rescinded} is still open, so it can be rejected or withdrawn`);
    // What a person proposed can simply be proposed again.
    if (status !== 'approved' && (status !== 'rejected' || isProposable(terms.kind)))
      throw conflict(
        `${rescinded} ${status === 'lapsed' ? 'has' : 'was'} ${status}, so there is no decision to rescind`,
      );
    const earlier = rescissionOf(rescinded, proposals);
    if (earlier) throw conflict(`${rescinded} has been rescinded already, by ${earlier.id}`);
    if (subject === 'rebalance' && date <= lastPublished)
      throw conflict(`the rebalance of ${date} has taken effect; a weights proposal can change what ${index} holds`);
    // A later version is a whole definition, and would keep this one's changes.
    const isLater = (id: string): boolean =>
      (proposalNamed(id, governance).closed?.position ?? 0) > (closed?.position ?? 0);
    const later =
      subject === 'methodology' && decisionsOf(rules, 'methodology').findLast(({ proposal }) => isLater(proposal));
    if (later)
      throw conflict(`the version of ${later.proposal} was built on it; rescind that first, or propose a new version`);
  },
  preview: TO_LAST_CLOSE,
  announce: () => [],
  supersedes: ({ rescinded }, _, proposal) => proposal === rescinded,
};

export function rescissionTermsFor({ id, status, terms }: Proposal): TermsOf<'rescind'> {
  const common = { kind: 'rescind', date: terms.date, rescinded: id } as const;
  if (terms.kind === 'rescind') {
    const { subject, takesIn, setsAside } = terms;
    return { ...common, subject, ...(setsAside && { takesIn: setsAside }), ...(takesIn && { setsAside: takesIn }) };
  }
  if (terms.kind !== 'restatement') return { ...common, subject: terms.kind };
  return {
    ...common,
    subject: terms.kind,
    ...(status === 'approved' ? { setsAside: terms.causes } : { takesIn: terms.causes }),
  };
}

function proposalNamed(id: string, { index, proposals }: GovernanceState): Proposal {
  const proposal = proposals.find((each) => each.id === id);
  if (!proposal)
    throw new Refusal('not-found', `${index} has no proposal ${quoted(id)}; \`plumbline proposals\` lists them`);
  return proposal;
}
