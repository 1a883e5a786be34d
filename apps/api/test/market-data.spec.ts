import { isoDate } from '@plumbline/calendar';
import { EventLog } from '@plumbline/event-log';
import { Random } from '@plumbline/simulator';
import { sql } from '../../../libs/event-log/test/databases';
import { observations, TestPlatform, tracker } from './harness';

let api: TestPlatform;
beforeEach(async () => (api = await TestPlatform.start()));
afterEach(() => api.stop());

const values = async (query = {}) =>
  (await api.list('observations', { series: 'A', ...query })).map(({ date, value }) => `${date} ${value}`);

it('keeps a value exactly as given, with its source, person and position', async () => {
  const [{ position }] = await api.import(observations('2024-01-02,A,1234.567890123456789', '2024-01-03,A,-0.50'), {
    source: 'Exchange',
  });
  expect(await api.list('observations', { series: 'A' })).toMatchObject([
    { date: '2024-01-02', value: '1234.567890123456789', source: 'Exchange', actor: 'owner', position },
    { date: '2024-01-03', value: '-0.50' },
  ]);
});

it('adds no event for values that it has, however they are written', async () => {
  await api.import(observations('2024-01-02,A,1.50'));
  const head = await api.head();
  expect(await api.import(observations('2024-01-02,A,1.5'))).toMatchObject([{ added: 0, corrected: 0, unchanged: 1 }]);
  expect(await api.head()).toBe(head);
});

it('needs a reason for a correction, and keeps what it replaces', async () => {
  const [first] = await api.import(observations('2024-01-02,A,1', '2024-01-03,A,2'));
  const correction = observations('2024-01-04,A,3', '2024-01-03,A,2.5');
  await expect(api.import(correction)).rejects.toThrow(
    '409 prices.csv, line 3: A for 2024-01-03 is on record as 2, not 2.5',
  );
  expect(await api.import(correction, { dryRun: true })).toMatchObject([{ added: 1, corrected: 1 }]);
  expect(await api.head()).toBe(first.position);

  const { time } = await api.get(`events/${first.position}`);
  const [second] = await api.import(correction, { reason: 'Bad print' });
  expect(await values()).toEqual(['2024-01-02 1', '2024-01-03 2.5', '2024-01-04 3']);
  expect(await values({ history: true, limit: 1 })).toEqual([
    '2024-01-02 1',
    '2024-01-03 2',
    '2024-01-03 2.5',
    '2024-01-04 3',
  ]);
  for (const knownAt of [first.position, second.position - 1, time]) {
    expect(await values({ knownAt })).toEqual(['2024-01-02 1', '2024-01-03 2']);
  }
  expect((await api.get(`events/${second.position - 2}`)).data.series[0].replaces).toEqual([
    { row: 0, was: '2', position: first.position },
  ]);
});

it('answers any range at any position as a plain map of the imports would', async () => {
  const random = new Random(5);
  const known = new Map();
  const history = [];
  for (let round = 0; round < 12; round++) {
    const start = 19_000 + random.below(700);
    const days = new Set(Array.from({ length: 1 + random.below(60) }, () => start + random.below(400)));
    for (const day of days) known.set(isoDate(day), String(random.below(3)));
    await api.import(observations(...[...days].map((day) => `${isoDate(day)},A,${known.get(isoDate(day))}`)), {
      reason: 'Simulated',
    });
    history.push([await api.head(), [...known].map((entry) => entry.join(' ')).sort()]);
  }
  for (const [knownAt, all] of history) {
    const [from, to] = [isoDate(19_000 + random.below(500)), isoDate(19_500 + random.below(600))];
    expect(await values({ knownAt, from, to })).toEqual(all.filter((row) => row >= from && row.slice(0, 10) <= to));
  }
});

const manyRows = Array.from(
  { length: 100_000 },
  (_, n) => `${isoDate((n % 50_000) - 40_000)},${n < 50_000 ? 'A' : 'B'},${n}.125`,
);
const large = { 'large.csv': ['date,series,value', ...manyRows] };

it('stages a 2 MiB import in chunks, and shows it all at one position', async () => {
  const [{ position }] = await api.import(large);
  const sizes = await sql(
    api.databaseUrl,
    "select octet_length(text) as size from plumbline.events where type = 'SeriesStaged'",
  );
  expect(sizes.length).toBeGreaterThan(4);
  expect(Math.max(...sizes.map(({ size }) => size))).toBeLessThan(512 * 1024);
  await expect(values({ knownAt: position - 1 })).rejects.toThrow('404');
  expect(await values({ knownAt: position })).toHaveLength(50_000);
});

it('shows nothing of an import that broke off before its closing event', async () => {
  const log = api.platform.app.get(EventLog);
  const append = log.append.bind(log);
  const broken = jest
    .spyOn(log, 'append')
    .mockImplementation((stream, version, events) => append(stream, stream === 'market-data' ? 99 : version, events));
  await expect(api.import(large)).rejects.toThrow('409');
  await expect(values()).rejects.toThrow('404');
  broken.mockRestore();
  expect(await api.import(large)).toMatchObject([{ added: 100_000 }]);
});

it('lets only one of two racing imports take a day for new', async () => {
  const results = await Promise.allSettled(
    ['1', '2'].map((value) => api.import(observations(`2024-01-02,A,${value}`))),
  );
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect(await values({ history: true })).toHaveLength(1);
});

it('stores nothing of a book with one fault', async () => {
  const load = (fault) => () =>
    api.load({ ...observations('2024-01-02,A,1'), 'indexes/a.json': tracker('X', 'A'), ...fault });
  await api.expectRefusal(load({ 'z.csv': ['date,series,value', '2024-01-02,B,oops'] }), 'z.csv, line 2, column value');
  await api.expectRefusal(
    load({ 'indexes/b.json': { ...tracker('B', 'A'), colour: 'red' } }),
    'indexes/b.json, line 16, column 3: colour is not a known key',
  );
  await api.expectRefusal(
    load({ 'indexes/b.json': tracker('B', 'C'), 'indexes/c.json': tracker('C', 'B') }),
    'cycle of parents: B → C → B',
  );
});

describe('an idempotency key', () => {
  const key = { 'idempotency-key': 'monday' };

  it('gives the first answer again, and a conflict for another price', async () => {
    const first = await api.import(observations('2024-01-02,A,1'), {}, key);
    await api.restart();
    expect(await api.import(observations('2024-01-02,A,1'), {}, key)).toEqual(first);
    await expect(api.import(observations('2024-01-02,A,2'), {}, key)).rejects.toThrow(
      '409 this Idempotency-Key was used',
    );
    expect(await api.head()).toBe(first[0].position);
  });

  it('runs racing retries once', async () => {
    const answers = await Promise.all(
      Array.from({ length: 15 }, () => api.import(observations('2024-01-02,A,1'), {}, key)),
    );
    expect(new Set(answers.map((answer) => JSON.stringify(answer))).size).toBe(1);
    expect(answers[0]).toMatchObject([{ added: 1 }]);
  });

  it('does not undo a later correction when the process died before it kept its answer', async () => {
    const first = await api.import(observations('2024-01-02,A,1'), { reason: 'First' }, key);
    await sql(api.databaseUrl, 'update plumbline.idempotency_keys set answer = null');
    await api.import(observations('2024-01-02,A,2'), { reason: 'Second' });
    expect(await api.import(observations('2024-01-02,A,1'), { reason: 'First' }, key)).toEqual(first);
    expect(await values()).toEqual(['2024-01-02 2']);
  });

  it('is free again after a refusal', async () => {
    await expect(api.import(observations('oops,A,1'), {}, key)).rejects.toThrow('400');
    expect(await api.import(observations('2024-01-02,A,1'), {}, key)).toMatchObject([{ added: 1 }]);
  });
});
