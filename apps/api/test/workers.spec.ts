import { randomUUID } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { PublicationDispatcher, Publisher, Runs } from '@plumbline/indexes';
import { Jobs } from '@plumbline/jobs';
import { fleetBook } from '@plumbline/simulator';
import { scratchFolder } from '../../../libs/books/test/files';
import { sql } from '../../../libs/event-log/test/databases';
import { Committee } from './committee';
import { backtested, observations, TestPlatform, tracker, until } from './harness';
import { takeLoggedErrors, tolerateLoggedErrors } from './server-log';

// The last test appends an event that cannot be read, which stops a worker's loops.
tolerateLoggedErrors(/event \d+ is unreadable/);

let api: TestPlatform, workers: TestPlatform[];
beforeEach(async () => {
  api = await TestPlatform.start({ role: 'api' });
  workers = [];
});
afterEach(() => Promise.all([api, ...workers].map((each) => each.stop())));

async function addWorker(secrets?) {
  workers.push(await api.beside({ role: 'worker', drainSeconds: 5 }, secrets));
  return workers.at(-1);
}
const jobsDone = async () =>
  (await sql(api.databaseUrl, 'select distinct name from plumbline_jobs.job order by 1')).map(({ name }) => name);
const metric = async (platform, name) =>
  Number(
    (await platform.request('GET', '/metrics', { token: '' })).body
      .split('\n')
      .find((line) => line.startsWith(`plumbline_${name} `))
      .split(' ')[1],
  );
const BOOK = {
  ...observations('2024-09-12,P,50', '2024-09-13,P,51', '2024-09-16,P,52'),
  'a.json': tracker('A', 'P'),
  'b.json': tracker('B', 'P'),
  'c.json': tracker('C', 'A'),
};
const statuses = async (body?) =>
  (await api.publish(body)).map(({ index, status, days }) => `${index} ${status} ${days}`);
const PERIOD = { from: '2024-09-12', to: '2024-09-16' };

it('spreads many indexes over two workers, parents first, and gives the levels of a back-test', async () => {
  const book = Object.fromEntries(
    [...fleetBook({ seed: 1, baseDate: '2025-10-27', lastDate: '2025-11-05', indexes: 40 })].map(([name, lines]) => [
      name.replace('indexes/', ''),
      lines,
    ]),
  );
  await api.load(book);
  const spies = [api, await addWorker(), await addWorker()].map(({ platform }) =>
    jest.spyOn(platform.app.get(Publisher), 'publishAll'),
  );
  expect(new Set((await api.publish({ to: '2025-10-30' })).map(({ days }) => days))).toEqual(new Set([4]));
  const said = [];
  await api.platform.app
    .get(PublicationDispatcher)
    .publish({}, { actor: 'owner', cause: { command: 'publish', id: 'rest' } }, (line) => said.push(line));
  expect(said).toContainEqual(expect.stringMatching(/^Publishing F\d+ to 2025-1/));
  expect(said.at(-1)).toBe('Done 40 of 40 indexes');
  expect(spies.map(({ mock }) => mock.calls.length > 0)).toEqual([false, true, true]);
  expect((await api.levels()).sort()).toEqual(await backtested(book));
  expect((await api.verify()).failure).toBeUndefined();
});

it('has previews, proposals, extracts and delivery done by a worker, which serves no API', async () => {
  const folder = scratchFolder();
  await api.load(BOOK);
  api.secrets.set('destinations.json', JSON.stringify([{ name: 'fund', indexes: ['A'], from: '2024-09-16', folder }]));
  const worker = await addWorker();
  await api.publish();
  const estimate = { kind: 'estimate', series: 'P', date: '2024-09-16', value: '55', reason: 'Why' };
  expect((await api.post('indexes/A/previews', estimate)).firstChange).toBe('2024-09-16');
  await expect(api.post('indexes/A/previews', { ...estimate, series: 'Q' })).rejects.toThrow(/^400 .*Q/);
  await (await Committee.of(api)).enact('A', estimate);
  await api.download('indexes/A/extract', PERIOD);

  await until(() => readdirSync(folder).some((name) => name.endsWith('.SDL')));
  expect(await jobsDone()).toEqual(['deliver', 'extract', 'preview', 'propose', 'publish']);
  expect((await worker.request('GET', '/v1/levels')).status).toBe(404);
  expect((await worker.request('GET', '/health/ready')).status).toBe(200);
});

it("shows one API's publication to the next read of levels on another", async () => {
  await api.load(BOOK);
  workers.push(await api.beside());
  for (const [at, to] of ['2024-09-12', '2024-09-13', '2024-09-16'].entries()) {
    expect(await workers[0].levels({ ticker: 'A' })).toHaveLength(at);
    await api.publish({ to });
    expect(await workers[0].levels({ ticker: 'A' })).toHaveLength(at + 1);
  }
});

it('does a job itself if there is no worker, or none that holds the key', async () => {
  await api.load(BOOK);
  expect(await statuses()).toEqual(['A published 3', 'B published 3', 'C published 3']);
  await addWorker(new Map());
  await api.download('indexes/A/extract', PERIOD);
  expect(await jobsDone()).toEqual([]);
});

it('stops an index whose calculation fails, and its child, and no other', async () => {
  await api.load(BOOK);
  const runs = (await addWorker()).platform.app.get(Runs);
  const run = runs.run.bind(runs);
  jest
    .spyOn(runs, 'run')
    .mockImplementation((request) =>
      request.rules.definition.id === 'A' ? Promise.reject(new TypeError('a bug')) : run(request),
    );
  expect(await api.publish()).toMatchObject([
    { index: 'A', status: 'stopped', reason: 'its calculation failed: a bug' },
    { index: 'B', status: 'published' },
    { index: 'C', status: 'waiting', reason: expect.stringContaining('its parent A') },
  ]);
  expect(takeLoggedErrors()).toEqual([expect.stringContaining('a bug')]);
});

it('finds the one index of a group that fails its job every time, and counts the failures', async () => {
  const ids = Array.from({ length: 20 }, (_, at) => `T${at + 10}`);
  await api.load({
    ...observations('2024-09-12,P,50'),
    ...Object.fromEntries(ids.map((id) => [`${id}.json`, tracker(id, 'P')])),
  });
  const worker = await addWorker();
  const publisher = worker.platform.app.get(Publisher);
  const publishAll = publisher.publishAll.bind(publisher);
  jest
    .spyOn(publisher, 'publishAll')
    .mockImplementation((order, context) =>
      order.indexes.includes('T10') ? Promise.reject(new Error('out of memory')) : publishAll(order, context),
    );
  const [first, ...others] = await api.publish();
  expect(first).toMatchObject({
    status: 'stopped',
    reason: 'the publish job failed 4 times; the last time, out of memory',
  });
  expect(others.map(({ status }) => status)).toEqual(Array(19).fill('published'));
  expect(await metric(worker, 'job_failures_total{kind="publish"}')).toBe(8);
  expect(takeLoggedErrors()).toEqual(
    Array(8).fill(expect.stringMatching(/^the publish job \S+ failed: out of memory$/)),
  );
});

it('drops a job that nobody waits for any more', async () => {
  await api.load(BOOK);
  const origin = { actor: 'owner', cause: { command: 'publish', id: 'of a process that died' } };
  await api.platform.app
    .get(Jobs)
    .queue.add({ id: randomUUID(), name: 'publish' }, { indexes: ['A'], origin, parents: [] });
  await addWorker();
  await until(
    async () => (await sql(api.databaseUrl, "select from plumbline_jobs.job where state > 'active'")).length > 0,
  );
  expect(await api.levels()).toEqual([]);
});

describe('with a job in hand', () => {
  let worker, release, publishing;
  beforeEach(async () => {
    await api.load(BOOK);
    worker = await addWorker();
    const [, handler] = [...worker.platform.app.get(Jobs).handlers].find(([{ name }]) => name === 'publish');
    const { run } = handler;
    await new Promise((taken) => {
      handler.run = (...args) => new Promise((resolve) => taken((release = resolve))).then(() => run(...args));
      publishing = statuses({ indexes: ['B'] });
    });
  });

  it('lets a stopping worker finish it', async () => {
    const stopping = workers.pop().stop();
    release();
    await stopping;
    expect(await sql(api.databaseUrl, 'select state from plumbline_jobs.job')).toEqual([{ state: 'completed' }]);
    expect(await publishing).toEqual(['B published 3']);
  });

  it('gives it to another worker if the first goes without finishing', async () => {
    const heir = await addWorker();
    await workers.shift().stop();
    expect(await publishing).toEqual(['B published 3']);
    expect(await metric(heir, 'job_failures_total{kind="publish"}')).toBe(1);
  });

  it('takes it back if the last worker goes', async () => {
    await workers.pop().stop();
    expect(await publishing).toEqual(['B published 3']);
  });

  it('lets a stopping API answer first', async () => {
    const stopping = api.stop();
    release();
    expect(await publishing).toEqual(['B published 3']);
    await stopping;
    api = workers.pop();
  });
});

it('shows lag, unsealed events and workers in its metrics', async () => {
  await api.load(BOOK);
  const head = await api.head();
  const read = (...names) => Promise.all(names.map((name) => metric(api, name)));
  expect(await read('log_position', 'projection_lag_events', 'unsealed_events', 'workers')).toEqual([head, 0, 0, 0]);
  expect(await metric(api, 'http_request_duration_seconds_count{method="POST",route="/v1/books",status="200"}')).toBe(
    1,
  );
  await sql(api.databaseUrl, "select plumbline.append('x', 0, array[gen_random_uuid()], '{Noted}', '{unreadable}')");
  await addWorker(new Map());
  expect(await read('projection_lag_events', 'unsealed_events', 'workers', 'overdue_publications')).toEqual([
    1,
    1,
    1,
    NaN,
  ]);
});
