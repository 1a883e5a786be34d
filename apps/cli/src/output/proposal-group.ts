import type { ProposalGroup } from '@plumbline/governance';
import { counted, listed } from '@plumbline/refusal';
import { printable } from './messages';
import { impactLines } from './proposal';
import { section } from './sections';
import { alignedLines } from './table';
import { tallySentences } from './votes';

export function groupLines({ proposals, impacts }: ProposalGroup): string[] {
  const closed = proposals.find(({ status }) => status !== 'open');
  if (closed) return [printable(`${closed.id} is closed (${closed.status}), and only open proposals are grouped.`)];
  const proposalRows = proposals.map(({ id, revision, approvals, rejections, quorum, decision, reason }) => [
    id,
    ...[revision, approvals, rejections, quorum].map(String),
    `${decision}. Reason: ${reason}`,
  ]);
  const impactRows = impacts.map(({ index, proposals: own, isDependent, impact }) => [
    index,
    [...own, ...(isDependent ? ['after its parent'] : [])].join(', '),
    String(impact.restatedLevels),
    impact.firstChange ?? '',
    String(impact.largest?.basisPoints ?? ''),
    impact.stop ? 'would stop' : '',
  ]);
  const [ids, revisions] = (['id', 'revision'] as const).map((key) => proposals.map((each) => each[key]).join());
  return [
    `${counted(proposals.length, 'open proposal')} of one cause: ${listed(proposals.map(({ id }) => id))}.`,
    ...(proposals.some(({ isEmbargoed }) => isEmbargoed)
      ? ['Embargoed until they are announced. That you have read them is recorded.']
      : []),
    ...section('Proposals', [
      ...alignedLines(['id', 'revision', 'for', 'against', 'quorum', 'proposed'], proposalRows),
      ...proposals.flatMap(tallySentences),
    ]),
    ...section('Joint impact', alignedLines(['index', 'vote', 'restated', 'from', 'largest bp', ''], impactRows)),
    ...impacts.flatMap(({ index, impact }) => section(index, impactLines(impact))),
    '',
    `To vote on what you have read: plumbline vote ${ids ?? ''} approve|reject|recuse --revision ${revisions ?? ''} --reason TEXT`,
  ].map(printable);
}
