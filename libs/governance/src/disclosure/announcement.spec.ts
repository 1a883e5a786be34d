import { specFor } from '../../../event-log/test/given';
import { foldProposals, opened } from '../../test/proposals';
import { DecisionAnnounced, type Outcome, ProposalClosed } from '../events';
import { decideAnnouncement } from './announcement';

const given = specFor((events) => ({
  proposals: foldProposals(events),
  earlier: DecisionAnnounced.among(events).map(({ data }) => data),
}));

const TEXT = 'P, the index: the committee decided.';
const announce = (id, note?) => (disclosures) =>
  DecisionAnnounced.of(
    decideAnnouncement(
      disclosures.proposals.find((each) => each.id === id),
      disclosures,
      ['P, the index:', 'the committee decided.'],
      note,
    ),
  );
const cessation = (id, outcome: Outcome = 'approved') => [
  opened({ id, terms: { kind: 'cease', date: '2024-12-31' } }),
  ProposalClosed.of({ id, index: 'P', outcome }),
];
const announced = (id, proposal, more = {}) =>
  DecisionAnnounced.of({ id, index: 'P', proposal, kind: 'cease', text: TEXT, supersedes: [], ...more });

it('announces an approved decision under the first number', () => {
  given(...cessation('P-1'))
    .when(announce('P-1'))
    .thenEvents(announced('P-A1', 'P-1'));
});

it('announces no other', () => {
  given(opened())
    .when(announce('P-1'))
    .thenRefused('conflict', 'only an approved decision is announced, and P-1 is open');
  given(...cessation('P-1', 'rejected'))
    .when(announce('P-1'))
    .thenRefused('conflict', 'P-1 is rejected');
});

it('announces a decision again only with a note, which supersedes the first announcement', () => {
  const earlier = [...cessation('P-1'), announced('P-A1', 'P-1')];
  given(...earlier)
    .when(announce('P-1'))
    .thenRefused('conflict', 'P-1 was announced as P-A1; to supersede that, add a note');
  given(...earlier)
    .when(announce('P-1', 'A reminder'))
    .thenEvents(announced('P-A2', 'P-1', { text: `${TEXT} Note: A reminder`, supersedes: ['P-A1'] }));
});

it('supersedes the announcement of an earlier decision that it makes untrue, and only once', () => {
  const earlier = [...cessation('P-1'), announced('P-A1', 'P-1'), ...cessation('P-2')];
  const second = announced('P-A2', 'P-2', { supersedes: ['P-A1'] });
  given(...earlier)
    .when(announce('P-2'))
    .thenEvents(second);
  given(...earlier, second, ...cessation('P-3'))
    .when(announce('P-3'))
    .thenEvents(announced('P-A3', 'P-3', { supersedes: ['P-A2'] }));
});

it('leaves alone a decision about something else', () => {
  const estimate = [opened(), ProposalClosed.of({ id: 'P-1', index: 'P', outcome: 'approved' })];
  given(...estimate, announced('P-A1', 'P-1', { kind: 'estimate' }), ...cessation('P-2'))
    .when(announce('P-2'))
    .thenEvents(announced('P-A2', 'P-2'));
});

it('does not let an older decision supersede a newer one by being announced late', () => {
  given(...cessation('P-1'), ...cessation('P-2'), announced('P-A1', 'P-2'))
    .when(announce('P-1'))
    .thenEvents(announced('P-A2', 'P-1'));
});
