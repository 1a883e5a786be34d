import { TestClock } from '../../../libs/event-log/test/clock';
import { sql } from '../../../libs/event-log/test/databases';
import { unzip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

// One platform for all. Each test has indexes and series of its own.

const TODAY = '2025-10-01T12:00:00.000Z';
const clock = new TestClock(TODAY);
let api: TestPlatform, committee: Committee;

const DAYS = ['2024-09-12', '2024-09-13', '2024-09-16', '2024-09-17'];
const PARENTS = {
  P: 'A',
  Q: 'A',
  CHILD: 'P',
  GRAND: 'CHILD',
  M: 'X',
  N: 'X',
  V: 'X',
  R: 'B',
  S: 'B',
  E: 'W',
  F: 'E',
  G: 'W',
};
const NEW_YORK = { calendar: 'XNYS' };

beforeAll(async () => {
  api = await TestPlatform.start({ clock });
  committee = await Committee.of(api);
  await api.load({
    ...observations(
      ...['A', 'B', 'W', 'X', 'Y'].flatMap((name) => DAYS.map((date, at) => `${date},${name},${100 + at}`)),
    ),
    ...Object.fromEntries(Object.entries(PARENTS).map(([id, parent]) => [`${id}.json`, tracker(id, parent)])),
    'US.json': tracker('US', 'Y', NEW_YORK),
    'USCHILD.json': tracker('USCHILD', 'US', NEW_YORK),
  });
  await api.publish();
});
afterAll(() => api.stop());

const correct = (...rows) => api.import(observations(...rows), { reason: 'Bad print', source: 'second vendor' });
const voteOn = async (member, proposals, headers = {}) =>
  (
    await committee.members[member].send('POST', 'votes', {
      body: { proposals, choice: 'approve', reason: 'Considered' },
      headers,
    })
  ).votes;
const judgementOf = async (index) =>
  String(
    (await unzip(await api.download(`indexes/${index}/extract`, { from: DAYS[0], to: '2025-12-31' }))).get(
      '8-1-c-judgement.csv',
    ),
  );
const readBy = async (actor) =>
  (await api.list('events', { type: 'PendingDecisionRead', actor })).map(
    ({ sentence }) => /Read (\S+),/.exec(sentence)[1],
  );
const named = (...ids) => ids.map((id) => ({ id }));
const change = (index, changes) => ({
  kind: 'methodology',
  date: '2024-09-17',
  definition: tracker(index, 'X', changes),
});
const FEE = { parameters: { parent: 'X', rate: 0.36, daysInYear: 360 } };

it('shows one bad price under several indexes as one group, and takes one vote on them all', async () => {
  // Neither index reads Z or a day before its base date, and 18 September is not published.
  await correct('2024-09-16,A,110', '2024-09-16,Z,1', '2024-09-02,A,1', '2024-09-18,A,104');
  const open = await api.list('proposals', { open: true });
  expect(Object.fromEntries(open.map(({ id, group }) => [id, group]))).toEqual({ 'P-1': 'P-1', 'Q-1': 'P-1' });
  const { inputs, terms } = await api.get('proposals/Q-1');
  const input = { kind: 'observations', name: 'A', date: '2024-09-16', before: '102', after: '110' };
  expect(inputs).toEqual({
    count: 1,
    items: [{ ...input, beforeSource: 'prices.csv', source: 'second vendor', position: terms.causes[0] }],
  });

  // Each tracks the one above it from the same base, so each takes the same level.
  const levels = [{ date: '2024-09-16', before: '102.00', after: '110.00' }];
  const { impacts } = await committee.members[2].get('proposals/Q-1/group');
  expect(Object.fromEntries(impacts.map((each) => [each.index, each]))).toMatchObject({
    P: { proposals: ['P-1'], isDependent: false, impact: { levels } },
    Q: { proposals: ['Q-1'], isDependent: false, impact: { levels } },
    CHILD: { proposals: [], isDependent: true, impact: { levels, restatedLevels: 1 } },
    GRAND: { proposals: [], isDependent: true, impact: { levels } },
  });
  expect(impacts).toHaveLength(4);
  expect(await readBy('third')).toEqual(['P-1', 'Q-1']);

  await voteOn(0, named('P-1', 'Q-1'));
  // The first vote opens CHILD-1, which the member cannot have read.
  expect(await voteOn(1, named('P-1', 'CHILD-1', 'Q-1'))).toMatchObject([
    { id: 'P-1', isRecorded: true, proposal: { status: 'approved' } },
    { id: 'CHILD-1', isRecorded: false, refusal: 'there is no proposal "CHILD-1"' },
    { id: 'Q-1', isRecorded: true, proposal: { status: 'approved' } },
  ]);
  expect(await api.get('proposals/CHILD-1')).toMatchObject({
    approvals: 0,
    impact: { levels },
    inputs: { items: [{ kind: 'levels', name: 'P', ...levels[0], source: 'P-1' }] },
  });
  expect((await api.get('proposals/P-1')).inputs).toEqual(inputs);
});

it('binds a vote on several to the revisions that were read, and casts it once however it is retried', async () => {
  await correct('2024-09-16,B,110');
  await correct('2024-09-13,B,90');
  const proposals = [
    { id: 'R-1', revision: 1 },
    { id: 'S-1', revision: 2 },
  ];
  const key = { 'idempotency-key': 'several' };
  const first = await voteOn(0, proposals, key);
  expect(first).toMatchObject([
    { isRecorded: false, refusal: expect.stringContaining('R-1 is now at revision 2'), proposal: { approvals: 0 } },
    { isRecorded: true, proposal: { approvals: 1 } },
  ]);
  const head = await api.head();
  expect(await voteOn(0, proposals, key)).toEqual(first);
  // As if the server had died before it kept the answer.
  await sql(api.databaseUrl, 'update plumbline.idempotency_keys set answer = null');
  expect([await voteOn(0, proposals, key), await api.head()]).toEqual([first, head]);

  await api.expectRefusal(() => voteOn(1, named('R-1', 'R-1')), '400 "R-1" is named twice');
  for (const wrong of [[], ['R-1'], [{ id: 'R-1', revision: 0 }], [{ id: 'R-1', revison: 1 }]])
    await api.expectRefusal(() => voteOn(1, wrong), '400');
});

it('names a changed record, and does not carry a vote over to a proposal that an earlier one revises', async () => {
  await api.import({ 'closure.csv': ['calendar,date,kind', 'XNYS,2024-09-16,closed', 'XPAR,2024-09-16,closed'] });
  await correct('2024-09-13,Y,90');
  expect((await api.get('proposals/US-1')).inputs.items).toMatchObject([
    { kind: 'calendars', name: 'XNYS', date: '2024-09-16', after: 'kind=closed', source: 'closure.csv' },
    { kind: 'observations', name: 'Y', before: '101', after: '90' },
  ]);
  const levels = [
    { date: '2024-09-13', before: '101.00', after: '90.00' },
    { date: '2024-09-16', before: '102.00' },
  ];
  expect((await api.get('proposals/US-1/group')).impacts).toMatchObject([
    { index: 'US', impact: { levels } },
    { index: 'USCHILD', proposals: ['USCHILD-1'], isDependent: true, impact: { levels } },
  ]);
  await committee.vote(0, 'US-1');
  expect(await voteOn(1, named('US-1', 'USCHILD-1'))).toMatchObject([
    { isRecorded: true },
    { isRecorded: false, refusal: expect.stringContaining('USCHILD-1 is now at revision 2') },
  ]);
  expect((await api.get('proposals/USCHILD-1')).impact.levels).toMatchObject(levels);
});

it('groups one estimate under two indexes, and follows it to a dependent one', async () => {
  for (const index of ['G', 'E'])
    await committee.propose(index, { kind: 'estimate', series: 'W', date: '2024-09-13', value: '95' });
  const { proposals, impacts } = await api.get('proposals/G-1/group');
  expect(proposals.map(({ id }) => id)).toEqual(['E-1', 'G-1']);
  expect(impacts.find(({ index }) => index === 'F').impact.levels).toMatchObject([
    { date: '2024-09-13', before: '101.00', after: '95.00' },
  ]);
});

it('counts every changed input, lists 200, and leaves out one that a better quality sets aside', async () => {
  // Of 300 calendar days from 1 January 2024, a leap year, the last is 26 October.
  const dates = Array.from({ length: 300 }, (_, at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10));
  const history = (value) => dates.slice(1).map((date) => `${date},L,${value}`);
  await api.load({
    ...observations(...history(100), '2024-10-28,L,100'),
    'long.json': tracker('LONG', 'L', { baseDate: '2024-01-02' }),
  });
  await api.publish({ indexes: ['LONG'] });
  const rows = [
    ...history(101)
      .slice(1)
      .map((row) => `${row},traded`),
    '2024-10-28,L,5,quote',
  ];
  await api.import({ 'again.csv': ['date,series,value,quality', ...rows] }, { reason: 'Bad feed' });
  const { count, items } = (await api.get('proposals/LONG-1')).inputs;
  expect([count, items.length, items[0].date]).toEqual([298, 200, '2024-01-03']);
});

it('shows a cut of the quorum, and keeps both of two changes of methodology', async () => {
  const cut = change('M', { governance: { quorum: 1 } });
  const changes = [{ key: 'governance.quorum', before: '2', after: '1' }];
  expect((await api.post('indexes/M/previews', { ...cut, reason: 'Why' })).changes).toEqual(changes);
  const [fee, quorum] = [await committee.propose('M', change('M', FEE)), await committee.propose('M', cut)];
  const rival = await api.user('rival', ['operator']);
  await expect(committee.propose('M', change('M', { governance: { quorum: 3 } }), rival)).rejects.toThrow(
    '409 governance.quorum is set to 3 here, and to 1 by M-2',
  );
  expect(await readBy('rival')).toEqual(['M-1', 'M-2']);
  await committee.vote(2, quorum);
  await committee.decide(fee);
  const both = { parameters: { rate: 0.36 }, governance: { quorum: 1 } };
  expect(await api.get(`proposals/${quorum}`)).toMatchObject({
    revision: 2,
    approvals: 0,
    changes,
    terms: { definition: both },
  });

  await committee.decide(quorum);
  expect([(await api.get('indexes/M')).definition, (await api.get(`proposals/${quorum}`)).changes]).toMatchObject([
    both,
    changes,
  ]);
  expect((await api.post(`proposals/${quorum}/announcements`)).text).toContain(
    'The changes are: governance.quorum: 2 → 1.',
  );
});

it('lets oversight make a change material, and tells subscribers nothing of another decision', async () => {
  const [overseer, fund] = [
    await api.user('overseer', ['oversight']),
    await api.user('fund', ['subscriber'], { indexes: ['N'] }),
  ];
  const id = await committee.propose('N', change('N', FEE));
  const tooEarly = await committee.propose('N', { ...change('N', { decimals: 4 }), date: '2024-09-16' });
  await committee.vote(0, id);
  expect(await overseer.post(`proposals/${id}/consultation`, { reason: 'A new fee' })).toMatchObject({
    approvals: 0,
    isEmbargoed: false,
    dueBy: '2025-11-02',
  });
  await api.expectRefusal(() => committee.vote(1, id), 'before its consultation closes at 2025-10-31T12:00:00.000Z');
  await committee.enact('N', change('N', { name: 'Secret' }));

  expect(await overseer.get(`proposals/${id}`)).toMatchObject({
    terms: { isMaterial: true, definition: { name: 'Secret' } },
    consultation: { madeMaterial: { actor: 'overseer', reason: 'A new fee' }, backtest: { changedLevels: 3 } },
  });
  expect(await readBy('overseer')).toEqual(['N-3']);
  expect(await fund.list('consultations')).toMatchObject([{ id, changes: ['parameters.rate: 0 → 0.36'] }]);
  expect((await api.get(`proposals/${tooEarly}`)).conflict).toContain('N-3 decided that version');
  await expect(committee.vote(0, tooEarly)).rejects.toThrow('409 N-2 cannot be approved');
  expect(await judgementOf('N')).toContain('made material by overseer');
});

it('shows a deadlock and who appointed each voter, and lets a member change their vote', async () => {
  const id = await committee.propose('V', { kind: 'cease', date: '2025-12-30' }, committee.members[2]);
  await committee.vote(0, id);
  expect(await committee.vote(1, id, 'reject')).toMatchObject({
    isSplit: true,
    deadlock: expect.stringContaining('a member can change their vote'),
  });
  expect((await api.get('indexes/V')).due).toEqual([expect.stringContaining(`the deadlock on ${id}`)]);
  expect(await committee.vote(1, id)).toMatchObject({
    status: 'approved',
    approvals: 2,
    rejections: 0,
    isSplit: false,
  });
  expect((await api.get(`proposals/${id}`)).votes).toMatchObject([
    { actor: 'first', appointedBy: 'owner', appointedAt: TODAY, isChanged: false },
    { actor: 'second', choice: 'reject', isChanged: true, hasLapsed: false },
    { actor: 'second', choice: 'approve', isChanged: false },
  ]);
  expect((await api.list('events', { index: 'V', type: 'VoteCast' })).at(-1).sentence).toBe(
    'Voted to approve V-1, in place of a vote to reject it.',
  );
  expect(await judgementOf('V')).toContain('second: reject (changed)');
});

it('leaves a log that verifies', async () => {
  expect(await api.verify()).not.toHaveProperty('failure');
});
