import { verifyExtract } from '@plumbline/extracts';
import { TestClock } from '../../../libs/event-log/test/clock';
import { unzip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

// Each test has series and an index of its own. A tracker's level is its price, as every price starts at 100.

const TODAY = '2024-09-20T18:00:00Z';
const clock = new TestClock(TODAY);
let api: TestPlatform, committee: Committee;
beforeAll(async () => {
  api = await TestPlatform.start({ clock, role: 'api' });
  committee = await Committee.of(api);
});
beforeEach(() => clock.set(TODAY));
afterAll(() => api.stop());

const reason = 'A slip';
const cancel = (...rows) =>
  api.import({ 'fix.csv': ['date,series,value,cancelled', ...rows.map((row) => `${row},,true`)] }, { reason });
const reverse = async (position, more = {}, headers = {}) =>
  (await api.send('POST', `imports/${position}/reversal`, { body: { reason, ...more }, headers })).files;
const valuesOf = async (series, query = {}) =>
  (await api.list('observations', { series, ...query })).map(({ date, value, status }) =>
    [date.slice(5), value, query.history && status].filter(Boolean).join(' '),
  );
const levelsOf = async (ticker) => (await api.list('levels', { ticker })).map(({ level }) => Number(level));
const publish = (index) => api.publish({ indexes: [index] });

it('stores nothing of an import or a book with a date in the future', async () => {
  const files = observations('2024-09-12,F,100', '2024-09-22,F,101');
  const message = '400 prices.csv, line 3, column date: F for 2024-09-22 is in the future';
  await api.expectRefusal(() => api.import(files), message);
  await api.expectRefusal(() => api.load({ ...files, 'f.json': tracker('FUTURE', 'F') }), message);
});

it('restates the day of a cancelled price, and accounts for it in every record', async () => {
  await api.load({
    ...observations('2024-09-12,A,100', '2024-09-13,A,101', '2024-09-16,A,109', '2024-09-17,A,103'),
    'a.json': tracker('TA', 'A'),
  });
  await publish('TA');
  const before = await api.head();
  const [{ position, corrected }] = await cancel('2024-09-16,A');
  expect([corrected, await committee.open()]).toEqual([1, ['TA-1 restatement']]);
  await committee.decide('TA-1');

  expect(await levelsOf('TA')).toEqual([100, 101, 101, 103]);
  expect(await valuesOf('A')).toEqual(['09-12 100', '09-13 101', '09-17 103']);
  expect(await valuesOf('A', { knownAt: before })).toContain('09-16 109');
  expect(await valuesOf('A', { history: true, from: '2024-09-16', to: '2024-09-16' })).toEqual([
    '09-16 109 replaced',
    '09-16 cancelled',
  ]);
  expect(await api.list('uses', { series: 'A', date: '2024-09-16' })).toMatchObject([
    { date: '2024-09-16', value: '109', replacedAt: expect.any(Number) },
    { date: '2024-09-17', value: '109', replacedAt: expect.any(Number) },
  ]);
  expect(await api.list('differences', { ticker: 'TA', since: before })).toMatchObject([
    { date: '2024-09-16', before: '109.00', after: '101.00', position },
  ]);
  const extract = await api.download('indexes/TA/extract', { from: '2024-09-12', to: '2024-09-17' });
  expect((await verifyExtract(extract)).failure).toBeUndefined();
  const inputs = String((await unzip(extract)).get('8-1-a-inputs.csv'));
  expect(inputs).toMatch(new RegExp(`2024-09-16,109,.*cancelled by event ${position}. Reason given: A slip`));
  expect(inputs).toMatch(/2024-09-16,,.*cancellation of an earlier value/);
});

it('withdraws the days that only a mistyped date made due, down the chain, and publishes them when their prices come', async () => {
  await api.load({
    ...observations('2024-09-12,W,100', '2024-09-13,W,101'),
    'w.json': tracker('TW', 'W', { carryForwardDays: 5 }),
    'child.json': tracker('TW2', 'TW', { carryForwardDays: 5 }),
  });
  const [{ position }] = await api.import(observations('2024-09-19,W,102'));
  await api.publish({ indexes: ['TW', 'TW2'] });
  expect(await levelsOf('TW2')).toEqual([100, 101, 101, 101, 101, 102]);

  await reverse(position);
  await committee.decide('TW-1');
  await committee.decide('TW2-1');
  expect([await levelsOf('TW'), await levelsOf('TW2')]).toEqual([
    [100, 101],
    [100, 101],
  ]);

  await api.import(observations('2024-09-16,W,103'));
  await api.publish({ indexes: ['TW', 'TW2'] });
  expect(await levelsOf('TW2')).toEqual([100, 101, 103]);
  expect((await api.verify()).failure).toBeUndefined();
});

it('falls back on a lesser quality, and takes a value again', async () => {
  await api.import({ 'q.csv': ['date,series,value,quality', '2024-09-12,Q,100,', '2024-09-12,Q,99,quote'] });
  const file = { 'fix.csv': ['date,series,value,cancelled', '2024-09-12,Q,100,true'] };
  await api.expectRefusal(() => api.import(file), 'Q for 2024-09-12 is on record as 100, and would be cancelled');
  await api.expectRefusal(() => cancel('2024-09-13,Q'), 'line 2: Q has no traded value on record for 2024-09-13');
  await api.import(file, { reason });
  expect(await valuesOf('Q')).toEqual(['09-12 99']);
  expect(await api.import(file)).toMatchObject([{ unchanged: 1 }]);
  await api.expectRefusal(() => api.import(observations('2024-09-12,Q,100')), /was cancelled.*needs --reason/);
  expect(await api.import(observations('2024-09-12,Q,98'))).toMatchObject([{ added: 1 }]);
  expect(await valuesOf('Q')).toEqual(['09-12 98']);
});

it('carries the last price that stands, however many files since are cancelled', async () => {
  await api.load({ ...observations('2024-09-05,C,100'), 'c.json': tracker('TC', 'C', { carryForwardDays: 9 }) });
  for (const day of ['06', '09', '10', '11', '12']) await api.import(observations(`2024-09-${day},C,5`));
  for (const day of ['06', '09', '10', '11', '12']) await cancel(`2024-09-${day},C`);
  await api.import(observations('2024-09-13,C,102'));
  await publish('TC');
  expect(await levelsOf('TC')).toEqual([100, 102]);
});

it('mends a log that holds a date in the future, by a cancellation or by a reversal', async () => {
  await api.load({ ...observations('2024-09-12,M,100', '2024-09-13,M,101'), 'm.json': tracker('TM', 'M') });
  clock.set('2042-12-01T00:00:00Z');
  await api.import(observations('2042-09-16,M,102'));
  const [{ position }] = await api.import(observations('2024-10-16,M,102'));
  clock.set(TODAY);
  await cancel('2042-09-16,M');
  await reverse(position);
  expect(await publish('TM')).toMatchObject([{ status: 'published', days: 2 }]);
  expect(await levelsOf('TM')).toEqual([100, 101]);
});

it('restates the days that a date in the future made due, once their real prices are in', async () => {
  await api.load({ ...observations('2024-09-12,D,100'), 'd.json': tracker('TD', 'D') });
  clock.set('2042-12-01T00:00:00Z');
  const [{ position }] = await api.import(observations('2024-09-13,D,101', '2042-09-16,D,102'));
  await publish('TD');
  expect(await levelsOf('TD')).toEqual([100, 101, 101]);
  clock.set(TODAY);
  await reverse(position);
  await api.import(observations('2024-09-13,D,101', '2024-09-16,D,102'), { reason });
  await committee.decide('TD-1');
  expect(await levelsOf('TD')).toEqual([100, 101, 102]);
});

it('reverses every file of an import as one, after a dry run, once for each key, and can itself be reversed', async () => {
  const notices = (...rows) => ({ 'notices.csv': ['date,series,kind,reason', ...rows] });
  const noticesOnRecord = async () => (await api.list('disruptions')).map(({ date, reason }) => `${date} ${reason}`);
  await api.load({
    ...observations('2024-09-12,R,100', '2024-09-13,R,101'),
    ...notices('2024-09-12,N,trading,Halted'),
    'r.json': tracker('TR', 'R'),
  });
  const wrong = await api.import(
    {
      ...observations('2024-09-12,R,100', '2024-09-13,R,107', '2024-09-16,R,108'),
      ...notices('2024-09-12,N,trading,Wrong', '2024-09-13,N,trading,Invented'),
      'ticks.csv': ['time,series,value', '2024-09-16T10:00:00Z,R,108'],
    },
    { reason },
  );
  await publish('TR');

  const head = await api.head();
  expect(await reverse(wrong[1].position, { dryRun: true })).toMatchObject([
    { corrections: ['R for 2024-09-13: 107 → 101', 'R for 2024-09-16: 108 → cancelled'] },
    { kind: 'disruptions', corrected: 2 },
    { kind: 'ticks', corrected: 1 },
  ]);
  expect(await api.head()).toBe(head);

  const once = () => reverse(wrong[1].position, {}, { 'idempotency-key': 'once' });
  const files = await once();
  expect(files.map(({ reverses }) => reverses)).toEqual(wrong.map(({ position }) => position));
  expect(await once()).toEqual(files);
  expect([await valuesOf('R'), await noticesOnRecord()]).toEqual([['09-12 100', '09-13 101'], ['2024-09-12 Halted']]);
  await api.expectRefusal(() => reverse(wrong[0].position), '409 nothing of the import');
  await committee.decide('TR-1');
  expect((await levelsOf('TR')).slice(0, 2)).toEqual([100, 101]);
  expect(await levelsOf('TR')).not.toContain(108);

  await reverse(files[1].position, { onlyFile: true });
  expect([await valuesOf('R'), await noticesOnRecord()]).toEqual([
    ['09-12 100', '09-13 101'],
    ['2024-09-12 Wrong', '2024-09-13 Invented'],
  ]);
});

it('refuses to reverse a row that was changed again, by name, or leaves it alone', async () => {
  const [{ position }] = await api.import(observations('2024-09-12,S,1', '2024-09-13,S,2'));
  const [later] = await api.import(observations('2024-09-13,S,3'), { reason });
  const named = `S for 2024-09-13 is 3 since position ${later.position}`;
  await api.expectRefusal(() => reverse(position), `409 1 row of that import has been changed again: ${named}`);
  await api.expectRefusal(() => reverse(1), '404 event 1 is no import');
  await api.expectRefusal(() => reverse(position, { reason: '' }), '400 reason');
  expect(await reverse(position, { skipChanged: true })).toMatchObject([
    { corrected: 1, skipped: 1, changedSince: [named] },
  ]);
  expect(await valuesOf('S')).toEqual(['09-13 3']);
});

it('takes a cancelled tick out of the indicative level', async () => {
  const ticks = (...rows) => api.import({ 'ticks.csv': ['time,series,value,cancelled', ...rows] }, { reason });
  const indicative = async () => (await api.get('indicative-levels/PW')).indicative?.level;
  await api.load({
    ...observations('2024-09-12,X,60', '2024-09-12,Y,40'),
    'pw.json': tracker('PW', '', { methodology: 'price-weighted', parameters: { members: ['X', 'Y'] } }),
  });
  await publish('PW');
  await ticks('2024-09-13T09:00:00Z,X,600,');
  await ticks('2024-09-13T09:01:00Z,Y,41,');
  expect(await indicative()).toBe('641.00');
  await ticks('2024-09-13T09:00:00Z,X,,true');
  expect(await indicative()).toBe('101.00');
  await ticks('2024-09-13T09:01:00Z,Y,,true');
  expect(await indicative()).toBeUndefined();
});

it('verifies the log after all of that', async () => {
  expect((await api.verify()).failure).toBeUndefined();
});
