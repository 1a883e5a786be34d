import { toDay } from '@plumbline/calendar';
import { ProposalRevised, VoteCast } from '@plumbline/governance';
import { by, specFor } from '../../../event-log/test/given';
import { ESTIMATE, foldProposals, impactWith, opened } from '../../../governance/test/proposals';
import { announcementNotices } from './announcement-notices';
import { levelNotices, nextLevelOf } from './level-notices';
import { voteNotices } from './vote-notices';

const NOW = '2024-09-17T12:00:00.000Z';
const USERS = [
  { name: 'owner', roles: ['operator'] },
  ...['first', 'second', 'third'].map((name) => ({ name, roles: ['committee'] })),
  { name: 'fund', roles: ['subscriber'], indexes: ['P'] },
  { name: 'rival', roles: ['subscriber'], indexes: ['Q'] },
  { name: 'unentitled', roles: ['subscriber'] },
];
const audienceOf = (notice) => USERS.filter((user) => notice.isFor(user)).map(({ name }) => name);

describe('a vote', () => {
  const given = specFor(foldProposals);
  const noticesAt = (time, ...events) => voteNotices(given(...events).state, new Date(time));
  const vote = (member, choice) => by(member, VoteCast.of({ id: 'P-1', index: 'P', choice, reason: '', revision: 1 }));
  const content = { terms: ESTIMATE, reason: '', proposers: ['owner'], impact: impactWith() };

  it('is asked of the members who have neither proposed nor voted', () => {
    const notices = noticesAt(NOW, opened({ proposers: ['third'] }), vote('first', 'approve'));
    expect(notices.map(audienceOf)).toEqual([['second']]);
  });

  it('is asked again after a revision, but not of a member who stood aside', () => {
    const events = [opened(), vote('first', 'approve'), vote('second', 'recuse')];
    const [after] = noticesAt(NOW, ...events, ProposalRevised.of({ id: 'P-1', index: 'P', ...content }));
    expect(after.key).not.toBe(noticesAt(NOW, ...events)[0].key);
    expect(audienceOf(after)).toEqual(['first', 'third']);
  });

  it('is asked again once its due date has passed', () => {
    const [[early], [last], [late]] = [NOW, '2024-09-20T23:59:59Z', '2024-09-21T00:00:00Z'].map((time) =>
      noticesAt(time, opened({ dueBy: '2024-09-20' })),
    );
    expect(last.key).toBe(early.key);
    expect(late.key).not.toBe(early.key);
    expect(late.sentence).toBe('P-1 waits for your vote, which is overdue.');
  });

  it('is not asked until a consultation closes', () => {
    const proposal = opened({ consultation: { closes: NOW, backtest: impactWith() } });
    expect(noticesAt('2024-09-17T11:59:59Z', proposal)).toEqual([]);
    expect(noticesAt(NOW, proposal)).toHaveLength(1);
  });

  it('says nothing of what is proposed', () => {
    expect(JSON.stringify(noticesAt(NOW, opened()))).not.toMatch(/estimate|110|2024-09|exchange/);
  });
});

describe('a level', () => {
  const hold = (kind) => ({ kind, key: 'secret', sentence: 'secret' });
  const noticesOf = (state, holds = [], overdue = []) =>
    levelNotices([nextLevelOf('P', { state, next: toDay('2024-09-16'), reason: 'secret', holds })], overdue);

  it.each([
    ['held', noticesOf('waiting', [hold('move'), hold('move')])],
    ['stopped', noticesOf('stopped')],
    ['overdue', noticesOf('due', [], ['P'])],
  ])('that is %s is told to operators, without its cause', (state, notices) => {
    expect(notices.map(({ sentence }) => sentence)).toEqual([`P: the level of 2024-09-16 is ${state}.`]);
    expect(notices.map(audienceOf)).toEqual([['owner']]);
    expect(JSON.stringify(notices)).not.toContain('secret');
  });

  it('is no news while it is due, delayed or behind its parent', () => {
    expect([noticesOf('due'), noticesOf('waiting', [hold('delay')]), noticesOf('waiting')]).toEqual([[], [], []]);
  });

  it('is news again when another kind of check holds it', () => {
    expect(noticesOf('waiting', [hold('move')])[0].key).not.toBe(noticesOf('waiting', [hold('input')])[0].key);
  });
});

describe('an announcement', () => {
  const made = { id: 'P-A1', index: 'P', text: 'It ceases.', supersedes: [], time: NOW, position: 9 };

  it('goes to the subscribers of its index alone', () => {
    expect(announcementNotices([made], new Date(NOW)).map(audienceOf)).toEqual([['fund']]);
  });

  it('is dropped after seven days', () => {
    expect(announcementNotices([made], new Date('2024-09-24T11:59:59Z'))).toHaveLength(1);
    expect(announcementNotices([made], new Date('2024-09-24T12:00:00Z'))).toEqual([]);
  });

  it('is shortened between characters', () => {
    const [{ item }] = announcementNotices([{ ...made, text: `${'a'.repeat(3999)}😀` }], new Date(NOW));
    expect(item).toMatchObject({ text: `${'a'.repeat(3999)}…`, isShortened: true });
  });
});
