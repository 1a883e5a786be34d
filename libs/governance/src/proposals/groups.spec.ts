import { logged } from '../../../event-log/test/given';
import { ESTIMATE, foldProposals, opened } from '../../test/proposals';
import { ProposalClosed } from '../events';
import { groupsOf } from './groups';

const restatement = (id, ...causes) => opened({ id, terms: { kind: 'restatement', date: '2024-09-16', causes } });
const grouped = (events, restatedBy = []) =>
  groupsOf(foldProposals(logged(events)), new Map(restatedBy))
    .map((group) => group.map(({ id }) => id).join())
    .sort();

it('groups restatements that share an import, however indirectly', () => {
  expect(
    grouped([restatement('A-1', 70), restatement('B-1', 80), restatement('C-1', 90), restatement('D-1', 70, 90)]),
  ).toEqual(['A-1,C-1,D-1', 'B-1']);
});

it("traces a dependent index's restatement to the import behind its parent's", () => {
  const approved = ProposalClosed.of({ id: 'A-1', index: 'A', outcome: 'approved' });
  const events = [restatement('A-1', 70), restatement('B-1', 70), approved, restatement('CHILD-1', 75)];
  expect(grouped(events, [[75, 'A-1']])).toEqual(['B-1,CHILD-1']);
});

it('groups the same estimate under several indexes, and no other', () => {
  const terms = [
    ESTIMATE,
    { ...ESTIMATE, value: '110.0' },
    { ...ESTIMATE, value: '111' },
    ...Array(2).fill({ kind: 'cease', date: ESTIMATE.date }),
  ];
  expect(grouped(terms.map((each, at) => opened({ id: `I${at}`, terms: each })))).toEqual(['I0,I1', 'I2', 'I3', 'I4']);
});
