import { TestClock } from '../../../libs/event-log/test/clock';
import { sql } from '../../../libs/event-log/test/databases';
import { Committee } from './committee';
import { backtested, filledOnce, observations, type TestPlatform, tracker } from './harness';

// The rules of voting, and of each kind of proposal, have their specs in libs/governance. These need the whole platform.

const TODAY = '2025-10-01T12:00:00Z';
const clock = new TestClock(TODAY);
let api: TestPlatform, committee: Committee;

const PRICES = ['2024-09-12,A,100', '2024-09-13,A,101', '2024-09-16,A,102', '2024-09-17,A,103', '2024-09-12,B,100'];
const levelsOf = async (ticker, query = {}) =>
  (await api.list('levels', { ticker, ...query })).map(({ level }) => Number(level));
const correct = (row, as = api) => as.import(observations(row), { reason: 'Bad print' });

const estimate = { kind: 'estimate', series: 'A', date: '2024-09-16', value: '110' };

const startCopy = filledOnce(
  async (first) => {
    committee = await Committee.of(first);
    const governance = { restatement: { thresholdBp: 50, windowDays: 1 } };
    await first.load({
      ...observations(...PRICES),
      'p.json': tracker('P', 'A', { governance }),
      'c.json': tracker('C', 'P'),
      'o.json': tracker('O', 'B'),
    });
    await first.publish();
  },
  { clock },
);

async function start() {
  clock.set(TODAY);
  api = await startCopy();
  committee = committee.on(api);
}

describe('a proposal that is refused', () => {
  beforeAll(start);
  afterAll(() => api.stop());

  it.each([
    [{ ...estimate, series: 'B' }, '400 P reads no series called "B"'],
    [{ ...estimate, to: '2024-09-18' }, 'takes no to'],
    [{ kind: 'delay', date: '2024-09-17', until: '2025-10-02' }, 'already published'],
    [{ kind: 'disregard', series: 'A', date: '2024-09-12' }, 'the index would stop'],
    [{ kind: 'methodology', date: '2024-09-17', definition: tracker('P', 'C') }, 'cycle of parents'],
    [{ kind: 'restatement', date: '2024-09-17' }, 'kind must be one of'],
    [{ ...estimate, reason: ' ' }, 'reason must be text'],
  ])('appends nothing: %j', (request, message) => api.expectRefusal(() => committee.propose('P', request), message));
});

describe('with a parent, its child and another index published', () => {
  beforeEach(start);
  afterEach(() => api.stop());

  describe('voting', () => {
    it('takes a quorum of different members, never the proposer, and applies the effect in the deciding append', async () => {
      const id = await committee.propose('P', estimate, committee.members[2]);
      await api.expectRefusal(() => committee.vote(2, id), '403 third counts as a proposer');
      await committee.vote(0, id);
      await committee.vote(1, id);
      await api.expectRefusal(() => committee.vote(1, id), '409 P-1 is closed: it was approved');

      const rows = await sql(
        api.databaseUrl,
        "select type, xmin::text as transaction from plumbline.events where stream = 'index-P' order by position desc limit 5",
      );
      expect(rows.filter(({ transaction }) => transaction === rows[0].transaction).map(({ type }) => type)).toEqual([
        'LevelsRestated',
        'DecisionTookEffect',
        'ProposalClosed',
        'VoteCast',
      ]);
      expect([await levelsOf('P'), await committee.open()]).toEqual([[100, 101, 110, 103], ['C-1 restatement']]);
      expect((await api.get('proposals/C-1')).proposers).toEqual(['third']);
    });

    it('shows the count of a split vote, and changes no level when it is withdrawn', async () => {
      const id = await committee.propose('P', estimate);
      await committee.vote(0, id, 'reject');
      await committee.vote(1, id, 'approve');
      expect(await committee.vote(2, id, 'recuse')).toMatchObject({ status: 'open', approvals: 1, rejections: 1 });
      expect(await api.post(`proposals/${id}/withdrawal`, { reason: 'Split vote' })).toMatchObject({
        status: 'withdrawn',
      });
      expect(await levelsOf('P')).toEqual([100, 101, 102, 103]);
    });

    it('applies a decision once when three votes race', async () => {
      const id = await committee.propose('P', estimate);
      const results = await Promise.allSettled([0, 1, 2].map((member) => committee.vote(member, id)));
      expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'fulfilled', 'rejected']);
      expect(await api.list('events', { index: 'P', type: 'LevelsRestated' })).toHaveLength(1);
    });

    it('does not count the vote of a member who has since been revoked', async () => {
      const id = await committee.propose('P', estimate);
      await committee.vote(0, id);
      await api.post('users/first/revocation');
      expect([(await committee.vote(1, id)).status, (await committee.vote(2, id)).status]).toEqual([
        'open',
        'approved',
      ]);
    });

    it('lapses the votes when another decision changes what was previewed, but not for a new day', async () => {
      const id = await committee.propose('P', { kind: 'level', date: '2024-09-16', value: '200' });
      await committee.vote(2, id);
      await api.import(observations('2024-09-18,A,104'));
      await api.publish();
      expect(await api.get(`proposals/${id}`)).toMatchObject({
        revision: 1,
        approvals: 1,
        impact: { changedLevels: 3 },
      });
      await committee.enact('P', estimate);
      expect(await api.get(`proposals/${id}`)).toMatchObject({
        revision: 2,
        approvals: 0,
        votes: [{ hasLapsed: true }],
      });
      await api.expectRefusal(() => committee.vote(2, id, 'approve', { revision: 1 }), 'now at revision 2');
    });
  });

  describe('restatements', () => {
    it('opens one for the affected index alone, then for its child, and keeps what was first published', async () => {
      const recorder = await api.user('both', ['operator', 'committee']);
      await correct('2024-09-16,A,104', recorder);
      const before = await api.head();
      expect(await committee.open()).toEqual(['P-1 restatement']);
      expect((await api.get('proposals/P-1')).impact).toMatchObject({
        largest: { basisPoints: 196.0784 },
        dependents: ['C'],
        recommendation: { action: 'restate' },
      });

      await committee.decide('P-1');
      expect([await levelsOf('P'), await levelsOf('C'), await committee.open()]).toEqual([
        [100, 101, 104, 103],
        [100, 101, 102, 103],
        ['C-1 restatement'],
      ]);
      await api.expectRefusal(
        () => recorder.post('proposals/C-1/votes', { choice: 'approve', reason: 'Mine' }),
        'both counts as a proposer',
      );
      await committee.decide('C-1');
      expect(await levelsOf('C')).toEqual([100, 101, 104, 103]);
      for (const query of [{ knownAt: before }, { as: 'first-published' }])
        expect(await levelsOf('C', query)).toEqual([100, 101, 102, 103]);
      expect((await api.get('levels/P/2024-09-16/explanation', { knownAt: before })).level).toBe('102.00');
    });

    it.each([
      ['2024-09-17,A,103.1', 'under the threshold'],
      ['2024-09-13,A,110', 'outside the window'],
    ])('recommends declining %s, as it is %s', async (row, reason) => {
      await correct(row);
      expect((await api.get('proposals/P-1')).impact.recommendation).toEqual({
        action: 'decline',
        reason: expect.stringMatching(new RegExp(`(is|back,) ${reason}`)),
      });
    });

    it('opens none for a correction that changes no published level', async () => {
      await correct('2024-09-13,A,101.0001');
      await api.import(observations('2024-09-02,A,1', '2024-09-13,Z,1', '2024-09-18,A,104'));
      expect(await committee.open()).toEqual([]);
    });

    it('goes on from what it published after a rejection, and never lets that correction slip in later', async () => {
      await correct('2024-09-17,A,200');
      await committee.decide('P-1', 'reject');
      await api.import(observations('2024-09-18,A,104'));
      await api.publish();
      await correct('2024-09-13,A,90');
      await committee.decide('P-2');
      await committee.enact('P', estimate);
      expect(await levelsOf('P')).toEqual([100, 90, 110, 103, 104]);
      expect(await api.post('rebuilds')).toMatchObject({ differences: [] });
    });

    it('publishes on while one is open, and then restates those days too', async () => {
      await correct('2024-09-12,A,50');
      await committee.vote(0, 'P-1');
      await api.import(observations('2024-09-18,A,104'));
      await api.publish();
      expect(await levelsOf('P')).toEqual([100, 101, 102, 103, 104]);
      await committee.vote(1, 'P-1');
      expect(await levelsOf('P')).toEqual([100, 202, 204, 206, 208]);
    });

    it('widens the open one for a second correction, which lapses its votes, and closes it if both are undone', async () => {
      await correct('2024-09-16,A,104');
      await committee.vote(0, 'P-1');
      await correct('2024-09-13,A,99');
      expect(await api.list('proposals')).toMatchObject([{ id: 'P-1', revision: 2, approvals: 0 }]);
      await api.import(observations(...PRICES), { reason: 'The first prices were right' });
      expect(await api.list('proposals')).toMatchObject([{ status: 'lapsed' }]);
    });

    it('takes a day away for a late closure, from parent and child', async () => {
      await api.import({ 'c.csv': ['calendar,date,kind', 'XLON,2024-09-16,closed'] });
      expect(await committee.open()).toHaveLength(2);
      await committee.decide('P-1');
      await committee.decide('C-1');
      expect([await levelsOf('C'), await levelsOf('C', { as: 'first-published' }), await committee.open()]).toEqual([
        [100, 101, 103],
        [100, 101, 102, 103],
        [],
      ]);
    });

    it('cannot approve one that would stop the index', async () => {
      await correct('2024-09-16,A,0');
      await committee.vote(0, 'P-1');
      await api.expectRefusal(() => committee.vote(1, 'P-1'), 'the index would stop: A is 0 on 2024-09-16');
    });

    it('opens no second one when the process manager runs again after a crash', async () => {
      await correct('2024-09-16,A,104');
      await committee.decide('P-1', 'reject');
      await correct('2024-09-13,A,99');
      const head = await api.head();
      await sql(api.databaseUrl, 'update plumbline.followed_up set position = 0');
      await api.publish();
      expect(await api.head()).toBe(head);
    });

    it('uses the best quality of an input, and records the others as set aside', async () => {
      const rows = (...lines) => ({ 'q.csv': ['date,series,value,quality', ...lines] });
      const lesser = rows('2024-09-17,A,1,quote', '2024-09-18,A,105,evaluated', '2024-09-18,A,106,quote');
      await api.import(lesser);
      await api.publish();
      expect([(await levelsOf('P')).slice(-2), await committee.open()]).toEqual([[103, 106], []]);
      expect(
        (await backtested({ ...observations(...PRICES), ...lesser, 'p.json': tracker('P', 'A') })).slice(-2),
      ).toEqual(['P 2024-09-17 103.00', 'P 2024-09-18 106.00']);
      await api.import(rows('2024-09-18,A,104,traded'));
      const history = await api.list('observations', { series: 'A', from: '2024-09-18', history: true, limit: 1 });
      expect(history.map(({ quality, status }) => `${quality} ${status}`)).toEqual([
        'evaluated set-aside',
        'quote set-aside',
        'traded current',
      ]);
      expect(await committee.open()).toEqual(['P-1 restatement']);
    });
  });

  describe('a material change', () => {
    const change = {
      kind: 'methodology',
      date: '2024-09-17',
      material: true,
      definition: tracker('P', 'A', { parameters: { parent: 'A', rate: 0.36, daysInYear: 360 } }),
    };

    it('needs its consultation first, with every comment answered, and keeps confidential ones from other users', async () => {
      const [fund, rival, stranger] = [
        await api.user('fund', ['subscriber'], { indexes: ['P'] }),
        await api.user('rival', ['subscriber'], { indexes: ['P'] }),
        await api.user('stranger', ['subscriber']),
      ];
      const id = await committee.propose('P', change);
      expect((await api.get(`proposals/${id}`)).consultation.backtest).toMatchObject({
        changedLevels: 3,
        levels: [{ before: '101.00', after: '100.90' }, {}, {}],
      });
      await fund.post(`consultations/${id}/comments`, { text: 'Too dear', from: 'someone else' });
      await fund.post(`consultations/${id}/comments`, { text: 'We would sell', confidential: true });
      await api.expectRefusal(() => stranger.post(`consultations/${id}/comments`, { text: 'Hello' }), '404');
      await api.post(`consultations/${id}/replies`, { comment: 1, text: 'It is the market rate' });

      clock.advanceDays(29);
      await api.expectRefusal(() => committee.vote(0, id), 'before its consultation closes');
      clock.advanceDays(2);
      await api.expectRefusal(() => committee.vote(0, id), 'comment 2 on P-1 needs a reply');
      await api.post(`consultations/${id}/replies`, { comment: 2, text: 'Noted in private' });
      expect(await committee.decide(id)).toMatchObject({ status: 'approved' });

      const [seen] = await rival.list('consultations');
      expect(seen).toMatchObject({
        comments: [{ from: 'fund', text: 'Too dear', reply: 'It is the market rate' }],
        confidentialComments: 1,
      });
      expect(seen.changes).toContain('parameters.rate: 0 → 0.36');
      expect(JSON.stringify(seen)).not.toMatch(/sell|private/);
      await api.import(observations('2024-09-18,A,103'));
      await api.publish();
      expect(await levelsOf('P')).toEqual([100, 101, 102, 103, 102.9]);
      expect(await api.get('levels/P/2024-09-18/explanation')).toMatchObject({ definitionVersion: 2 });
    });
  });

  it('embargoes a decision until it is announced, logs who reads it, and supersedes without deleting', async () => {
    const fund = await api.user('fund', ['subscriber'], { indexes: ['P'] });
    const id = await committee.propose('P', { kind: 'cease', date: '2025-12-30' });
    await api.expectRefusal(() => api.post(`proposals/${id}/announcements`), 'only an approved decision');
    await committee.decide(id);
    for (const reader of [api, api, committee.members[2]]) await reader.get(`proposals/${id}`);
    expect(await fund.list('announcements')).toEqual([]);

    expect((await api.post(`proposals/${id}/announcements`)).text).toContain('This gives 90 days of notice');
    await committee.members[0].get(`proposals/${id}`);
    expect((await api.list('events', { type: 'PendingDecisionRead' })).map(({ actor }) => actor)).toEqual([
      'owner',
      'third',
    ]);
    await api.post(`proposals/${await committee.enact('P', { kind: 'cease', date: '2026-06-30' })}/announcements`);
    expect(await fund.list('announcements')).toMatchObject([
      { id: 'P-A1', supersededBy: 'P-A2' },
      { id: 'P-A2', supersedes: ['P-A1'] },
    ]);
  });

  it('shows overdue levels, votes and reviews', async () => {
    await committee.enact('P', { kind: 'launch', date: '2024-09-18' });
    await committee.propose('P', estimate);
    const overdue = async () => (await api.get('indexes/P')).overdue.map((phrase) => phrase.split(',')[0]);
    expect(await overdue()).toEqual(['the level of 2024-09-18', 'the yearly review']);
    const overseer = await api.user('overseer', ['oversight']);
    expect((await overseer.post('indexes/P/reviews', { findings: 'Sound' })).backtest.changedLevels).toBe(0);
    clock.advanceDays(3);
    expect(await overdue()).toEqual(['the level of 2024-09-18', 'the vote on P-2']);
    clock.advanceDays(365);
    expect(await overdue()).toContain('the yearly review');
  });
});
