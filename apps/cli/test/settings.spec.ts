import { newDatabase } from '../../../libs/event-log/test/databases';
import { Shell } from './shell';

it.each([
  [{ DATABASE_URL: 'mysql://u:hunter2@127.0.0.1/db' }, ['serve'], 'DATABASE_URL must start with postgresql://'],
  [{ EVENTSTOREDB_URL: 'http://u:hunter2@127.0.0.1' }, ['serve'], 'EVENTSTOREDB_URL must start with esdb://'],
  [{ PLUMBLINE_STREAM_PREFIX: '$all' }, ['serve'], 'PLUMBLINE_STREAM_PREFIX must be'],
  [{ PLUMBLINE_DRAIN_SECONDS: 'soon' }, ['serve'], 'PLUMBLINE_DRAIN_SECONDS must be a whole number'],
  [{ PLUMBLINE_SECRETS: __filename }, ['serve'], 'PLUMBLINE_SECRETS must name a folder'],
  [{}, ['worker'], 'a worker needs DATABASE_URL'],
  [{}, ['serve', '--no-worker'], '--no-worker needs DATABASE_URL'],
])('refuses to start with %j: %j', async (env, args, message) => {
  const { status, stderr } = await new Shell(undefined, env).run(...args, '--port', '0');
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toContain('hunter2');
});

it('runs a worker beside a server on one data folder, and stops each well', async () => {
  const shell = new Shell(undefined, { DATABASE_URL: await newDatabase() });
  const [api, worker] = await Promise.all([shell.serve('serve', '--no-worker'), shell.serve('worker')]);
  expect(await (await fetch(`${api.url}/metrics`)).text()).toContain('\nplumbline_workers 1\n');
  expect((await worker.stop('SIGTERM')).status).toBe(0);
  expect(await (await fetch(`${api.url}/metrics`)).text()).toContain('\nplumbline_workers 0\n');
  expect(await shell.out('schedules', 'add', '--at', '9:30', '--zone', 'Asia/Tokyo', '--reason', 'Daily')).toContain(
    'S1,standing,09:30,Asia/Tokyo',
  );
  expect(await shell.out('schedules', 'end', 'S1', '--reason', 'Done')).toContain('S1,ended');
  expect((await api.stop('SIGTERM')).status).toBe(0);
});
