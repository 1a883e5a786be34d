import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { filledOnce, observations, type TestPlatform, tracker } from './harness';

// P is A, rebased to 100, so each level is a price.
const [THURSDAY, FRIDAY, MONDAY, TUESDAY, WEDNESDAY] = ['12', '13', '16', '17', '18'].map((day) => `2024-09-${day}`);
const PRICES = [`${THURSDAY},A,100`, `${FRIDAY},A,101`, `${MONDAY},A,102`, `${TUESDAY},A,103`];

let api: TestPlatform, committee: Committee;
const startCopy = filledOnce(
  async (first) => {
    committee = await Committee.of(first);
    await first.load({ ...observations(...PRICES), 'p.json': tracker('P', 'A') });
    await first.publish();
  },
  { clock: new TestClock('2024-09-20T12:00:00Z') },
);
beforeEach(async () => {
  api = await startCopy();
  committee = committee.on(api);
});
afterEach(async () => {
  try {
    expect((await api.verify()).failure).toBeUndefined();
    expect(await api.post('rebuilds')).toMatchObject({ differences: [] });
  } finally {
    await api.stop();
  }
});

const levels = async () => (await api.list('levels', { ticker: 'P' })).map(({ level }) => Number(level));
const statuses = async () => (await api.list('levels', { ticker: 'P' })).map(({ status }) => status);
const record = (...rows) => api.import(observations(...rows), { reason: 'From the vendor' });
const rescind = (proposal) => committee.enact('P', { kind: 'rescind', proposal });
const close = (date) =>
  api.import({ 'closures.csv': ['date,calendar,kind', `${date},XLON,closed`] }, { reason: 'Closed' });

describe('an estimate', () => {
  beforeEach(async () => {
    await committee.enact('P', { kind: 'estimate', date: WEDNESDAY, series: 'A', value: '110' });
    await api.publish();
  });

  it('gives way to the real close, by a proposal that opens itself', async () => {
    await record(`${WEDNESDAY},A,104`);
    expect([await committee.open(), (await levels()).at(-1)]).toEqual([['P-2 rescind'], 110]);
    expect(await api.get('proposals/P-2')).toMatchObject({
      reason: expect.stringContaining('is now on record as 104'),
      impact: { levels: [{ date: WEDNESDAY, before: '110.00', after: '104.00' }] },
    });
    await committee.decide('P-2');
    expect((await api.list('levels')).at(-1)).toMatchObject({ level: '104.00', flags: ['restated'] });
    expect(await api.get('proposals/P-1')).toMatchObject({ status: 'approved', rescindedBy: 'P-2' });
  });

  it('stands if the committee says so, and is put to it again only for another value', async () => {
    await record(`${WEDNESDAY},A,104`);
    await committee.decide('P-2', 'reject');
    await record('2024-09-19,A,105');
    await api.publish();
    expect([await committee.open(), (await levels()).slice(4)]).toEqual([[], [110, 105]]);
    await record(`${WEDNESDAY},A,104.5`);
    expect(await committee.open()).toEqual(['P-3 rescind']);
  });
});

describe('a restatement', () => {
  beforeEach(() => record(`${FRIDAY},A,99`));

  it('that was declined is made after all', async () => {
    await committee.decide('P-1', 'reject');
    await record(`${WEDNESDAY},A,104`);
    await api.publish();
    await rescind('P-1');
    expect([await levels(), await committee.open()]).toEqual([[100, 99, 102, 103, 104], []]);
  });

  it('that was approved is undone, stays undone under a later decision, and can be brought back', async () => {
    await committee.decide('P-1');
    const rescission = await rescind('P-1');
    expect(await levels()).toEqual([100, 101, 102, 103]);
    await committee.enact('P', { kind: 'estimate', date: THURSDAY, series: 'A', value: '50' });
    expect([await levels(), await committee.open()]).toEqual([[100, 202, 204, 206], []]);
    await rescind(rescission);
    expect(await levels()).toEqual([100, 198, 204, 206]);
  });
});

describe('a launch', () => {
  it('with a mistyped date is replaced', async () => {
    await rescind(await committee.enact('P', { kind: 'launch', date: '2042-09-18' }));
    await committee.enact('P', { kind: 'launch', date: WEDNESDAY });
    await record(`${WEDNESDAY},A,104`);
    await api.publish();
    expect((await statuses()).slice(3)).toEqual(['back-tested', 'live']);
  });

  it('relabels no published level, whether it is backdated or rescinded, and whatever is restated later', async () => {
    const launch = await committee.propose('P', { kind: 'launch', date: FRIDAY });
    expect((await api.get(`proposals/${launch}`)).impact.warnings).toEqual([
      expect.stringContaining(`up to ${TUESDAY} are published already`),
    ]);
    await committee.decide(launch);
    await record(`${WEDNESDAY},A,104`);
    await api.publish();
    const published = [...Array(4).fill('back-tested'), 'live'];
    expect(await statuses()).toEqual(published);
    await committee.enact('P', { kind: 'estimate', date: THURSDAY, series: 'A', value: '50' });
    expect([await levels(), await statuses()]).toEqual([[100, 202, 204, 206, 208], published]);
    await rescind(launch);
    await committee.enact('P', { kind: 'estimate', date: THURSDAY, series: 'A', value: '200' });
    expect([await levels(), await statuses()]).toEqual([[100, 50.5, 51, 51.5, 52], published]);
  });
});

it('lets a version that was dated far ahead make room for another', async () => {
  const version = (date, name) => ({ kind: 'methodology', date, definition: tracker('P', 'A', { name }) });
  const far = await committee.enact('P', version('2042-09-17', 'Far'));
  await expect(committee.propose('P', version(TUESDAY, 'Near'))).rejects.toThrow(
    'P-1 decided that version, and it can be rescinded',
  );
  await rescind(far);
  expect((await api.get('indexes/P')).definition.name).toBe('P');
  await committee.enact('P', version(TUESDAY, 'Near'));
  expect((await api.get('indexes/P')).definition.name).toBe('Near');
});

it('lets an index that has ceased go on', async () => {
  const cessation = await committee.enact('P', { kind: 'cease', date: TUESDAY });
  await record(`${WEDNESDAY},A,104`);
  await api.publish();
  expect(await levels()).toHaveLength(4);
  await rescind(cessation);
  await api.publish();
  expect(await levels()).toEqual([100, 101, 102, 103, 104]);
});

describe('a level', () => {
  it('warns that a bad price stays in later days, and points to an estimate', async () => {
    const id = await committee.propose('P', { kind: 'level', date: MONDAY, value: '102.51' });
    // 103 × 102.51 / 102 is half a per cent above 103.
    expect((await api.get(`proposals/${id}`)).impact.warnings).toEqual([
      expect.stringMatching(/on 2024-09-17 the level still differs by 50\.\d+ bp.*Propose an estimate/),
    ]);
  });

  it('does not slide onto the next day when its own is closed', async () => {
    await committee.enact('P', { kind: 'level', date: MONDAY, value: '204' });
    await close(MONDAY);
    await committee.decide('P-2');
    expect(await levels()).toEqual([100, 101, 103]);
  });
});

it('approves a closure of the last published day', async () => {
  await close(TUESDAY);
  expect(await committee.decide('P-1')).toMatchObject({ status: 'approved' });
  await record(`${WEDNESDAY},A,104`);
  await api.publish();
  expect(await levels()).toEqual([100, 101, 102, 104]);
});
