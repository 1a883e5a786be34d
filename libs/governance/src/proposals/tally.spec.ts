import { by, specFor } from '../../../event-log/test/given';
import { foldProposals, opened } from '../../test/proposals';
import { ProposalClosed, VoteCast } from '../events';
import { tallyOf } from './tally';

const given = specFor((events) => foldProposals(events)[0]);
const MEMBERS = ['first', 'second', 'third'];
const cast = (actor, choice) => by(actor, VoteCast.of({ id: 'P-1', index: 'P', choice, reason: 'Why', revision: 1 }));
const SPLIT = [cast('first', 'approve'), cast('second', 'reject')];
const tally = (events, members = MEMBERS) => tallyOf(given(...events).state, members);
const TOO_FEW = 'Too few members are left to reach the quorum of 2. To go on,';

it('is split, and not deadlocked, while a member is left to decide it', () => {
  expect(tally([opened(), ...SPLIT])).toEqual({ isSplit: true, yetToVote: ['third'] });
});

it.each([
  ['has stood aside', [opened(), ...SPLIT, cast('third', 'recuse')], MEMBERS],
  ['is a proposer', [opened({ proposers: ['third'] }), ...SPLIT], MEMBERS],
  ['has left', [opened(), ...SPLIT], ['first', 'second']],
])('is deadlocked if the last member %s', (_, events, members) => {
  expect(tally(events, members)).toEqual({
    isSplit: true,
    yetToVote: [],
    deadlock: `${TOO_FEW} a member can change their vote, an admin can appoint 1 more member or its proposer can withdraw it.`,
  });
});

it('offers no way forward that would not work', () => {
  const restatement = opened({ terms: { kind: 'restatement', date: '2024-09-16', causes: [7] } });
  expect(tally([restatement, ...SPLIT], ['first'])).toEqual({
    isSplit: false,
    yetToVote: [],
    deadlock: `${TOO_FEW} an admin can appoint 1 more member.`,
  });
});

it('is no longer split once a member has changed their vote, or it is closed', () => {
  expect(tally([opened({ quorum: 3 }), ...SPLIT, cast('second', 'approve')])).toEqual({
    isSplit: false,
    yetToVote: ['third'],
  });
  const withdrawn = ProposalClosed.of({ id: 'P-1', index: 'P', outcome: 'withdrawn' });
  expect(tally([opened(), ...SPLIT, withdrawn], ['first', 'second'])).toEqual({ isSplit: false, yetToVote: [] });
});
