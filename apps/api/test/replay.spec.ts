import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

let api: TestPlatform, start, first, second, restated, override;

/** Two shares of equal price, so every figure below can be worked by hand. */
const basket = tracker('PW', '', { methodology: 'price-weighted', decimals: 4, parameters: { members: ['X', 'Y'] } });
const prices = ['12', '13', '16'].flatMap((day) => [`2024-09-${day},X,50`, `2024-09-${day},Y,50`]);

beforeAll(async () => {
  api = await TestPlatform.start({ clock: new TestClock('2024-09-17T12:00:00Z') });
  const committee = await Committee.of(api);
  await api.load({ ...observations(...prices), 'pw.json': basket });
  await api.publish();
  start = await api.head();
  await api.import(observations('2024-09-16,X,52'), { reason: 'First notice' });
  await api.import(observations('2024-09-16,Y,49.5'), { reason: 'Second notice' });
  [first, second] = (await api.list('events', { type: 'FileImported' })).slice(-2).map(({ position }) => position);
  await committee.decide('PW-1');
  restated = await api.head();
  override = await committee.enact('PW', { kind: 'level', date: '2024-09-16', value: '101' });
});
afterAll(() => api.stop());

it('splits a difference among the corrections and decisions behind it', async () => {
  const rows = await api.list('differences', { ticker: 'PW', since: start });
  const whole = { date: '2024-09-16', before: '100.0000', after: '101.0000', changeBp: '100.0000' };
  expect(rows.filter(({ id }) => !id)).toMatchObject([
    { ...whole, causeBp: '200.0000', position: first, cause: expect.stringContaining('First notice') },
    { ...whole, causeBp: '-50.0000', position: second },
    { ...whole, causeBp: '-50.0000', cause: expect.stringContaining(override) },
  ]);
  // X weighs 50/100, then 52/102, then 52/101.5.
  expect(rows.filter(({ id }) => id === 'X')).toMatchObject([
    { changeBp: '123.1527', causeBp: '98.0392', position: first },
    { changeBp: '123.1527', causeBp: '25.1135', position: second },
  ]);
});

it('shows nothing for corrections that the committee has not taken in, and refuses moments out of order', async () => {
  expect(await api.list('differences', { ticker: 'PW', since: start, knownAt: second })).toEqual([]);
  await expect(api.list('differences', { ticker: 'PW', since: restated, knownAt: start })).rejects.toThrow(
    /later than/,
  );
});

it('lists the levels that used each version of an input', async () => {
  expect(await api.list('uses', { series: 'X', date: '2024-09-16', knownAt: restated })).toMatchObject([
    { level: '100.0000', value: '50', how: 'read', replacedAt: expect.any(Number) },
    { level: '101.5000', value: '52', how: 'read', inputPosition: first },
  ]);
  const earlier = await api.list('uses', { series: 'X', date: '2024-09-13', knownAt: start });
  expect(earlier.map(({ date }) => date)).toEqual(['2024-09-13', '2024-09-16']);
  expect(await api.list('uses', { event: second, knownAt: second })).toEqual([]);
  expect(await api.list('uses', { event: second, knownAt: restated })).toMatchObject([{ level: '101.5000' }]);
  await expect(api.list('uses', { series: 'X', date: '2024-09-14' })).rejects.toThrow(/no value/);
});

it('filters the trail by the dates of recording', async () => {
  const all = await api.list('events');
  expect(await api.list('events', { from: '2024-09-17', to: '2024-09-17' })).toEqual(all);
  expect(await api.list('events', { to: '2024-09-16' })).toEqual([]);
  expect(await api.list('events', { from: '2024-09-18' })).toEqual([]);
});

it('names the inputs behind a difference, with their old and new values, and who approved it', async () => {
  const [x, y, judged] = await api.list('differences', { ticker: 'PW', since: start, knownAt: 'now' });
  const approval = { proposal: 'PW-1', approvedBy: ['first', 'second'], inputCount: 1 };
  expect(x).toMatchObject({ ...approval, inputs: [{ name: 'X', date: '2024-09-16', before: '50', after: '52' }] });
  expect(y).toMatchObject({ ...approval, inputs: [{ name: 'Y', before: '50', after: '49.5' }] });
  expect(x.cause).toMatch(/Reason: First notice\. Restated by PW-1\.$/);
  expect(judged).toMatchObject({ proposal: override, inputs: [], cause: expect.stringContaining('at 101') });
});

it('says which positions its moments resolved to, and refuses one in the future', async () => {
  const head = await api.head();
  const present = await api.get('differences', { ticker: 'PW', since: '2024-09-17T12:00:00Z', knownAt: 'now' });
  expect(present).toMatchObject({ since: head, knownAt: head });
  expect((await api.get('events', { knownAt: '2024-09-17T11:59:59Z' })).knownAt).toBe(0);
  const future = '2024-09-17T12:00:01Z';
  await expect(api.get('levels', { knownAt: future })).rejects.toThrow(/is in the future.*now 2024-09-17T12:00:00/);
  await expect(api.get('differences', { ticker: 'PW', since: future })).rejects.toThrow(/in the future/);
});

describe('a correction that the levels go without', () => {
  let own: TestPlatform, committee: Committee, published;
  const on = async (ticker, date, query = {}) =>
    (await own.get(`levels/${ticker}/${date}/explanation`, query)).unappliedCorrections;
  const since = async (position) =>
    (await own.get('differences', { ticker: 'PW', since: position })).unappliedCorrections;
  const inputs = [{ name: 'X', date: '2024-09-13', before: '50', after: '55' }];

  beforeAll(async () => {
    own = await TestPlatform.start({ clock: new TestClock('2024-09-17T12:00:00Z') });
    committee = await Committee.of(own);
    await own.load({ ...observations(...prices), 'pw.json': basket, 'child.json': tracker('CHILD', 'PW') });
    await own.publish();
    published = await own.head();
    await own.import(observations('2024-09-13,X,55'), { reason: 'A late notice' });
  });
  afterAll(() => own.stop());

  it('is named while it awaits a vote, on the days and indexes that it bears on, and reading it records nothing', async () => {
    const head = await own.head();
    const waiting = [{ index: 'PW', proposal: 'PW-1', status: 'awaiting-vote', inputs, votes: [] }];
    expect(await on('PW', '2024-09-13')).toMatchObject(waiting);
    expect(await on('CHILD', '2024-09-13')).toMatchObject(waiting);
    expect(await since(published)).toMatchObject(waiting);
    // The level of a price-weighted index depends on that day's prices alone.
    expect([await on('PW', '2024-09-12'), await on('PW', '2024-09-16')]).toEqual([[], []]);
    expect(await on('PW', '2024-09-13', { knownAt: published })).toEqual([]);
    expect(await own.head()).toBe(head);
  });

  it("is named with the members' reasons once it is declined", async () => {
    await committee.vote(0, 'PW-1', 'reject', { reason: 'Too small' });
    await committee.vote(2, 'PW-1', 'reject', { reason: 'Too late' });
    const votes = [
      { actor: 'first', reason: 'Too small' },
      { actor: 'third', reason: 'Too late' },
    ];
    expect(await on('PW', '2024-09-13')).toMatchObject([{ status: 'declined', inputs, votes }]);
    expect(await since(published)).toMatchObject([{ status: 'declined', votes }]);
    expect(await since(await own.head())).toEqual([]);
  });

  it('becomes a difference once a rescission takes it in', async () => {
    const rescission = await committee.enact('PW', { kind: 'rescind', proposal: 'PW-1' });
    expect([await on('PW', '2024-09-13'), await since(published)]).toEqual([[], []]);
    expect(await own.list('differences', { ticker: 'PW', since: published })).toMatchObject([
      { date: '2024-09-13', after: '105.0000', proposal: rescission, inputs },
    ]);
  });

  it('gives the recorded value that an estimate replaced', async () => {
    const before = await own.head();
    await committee.enact('PW', { kind: 'estimate', series: 'Y', date: '2024-09-16', value: '48' });
    const [level] = await own.list('differences', { ticker: 'PW', since: before });
    expect(level).toMatchObject({ after: '98.0000', inputs: [{ name: 'Y', before: '50', after: '48' }] });
  });
});
