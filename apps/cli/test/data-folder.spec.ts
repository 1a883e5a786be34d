import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, sourcesOf } from '../../../libs/books/test/files';
import { newDatabase, sql } from '../../../libs/event-log/test/databases';
import { firstColumns, Shell } from './shell';

const shell = new Shell();
const pidFile = shell.file('postgres', 'postmaster.pid');
const postgresPid = () => parseInt(readFileSync(pidFile, 'utf8'));
const priceFile = (series) => sourcesOf({ 'a.csv': ['date,series,value', `2024-03-31,${series},1`] })[0].path;
const recorded = async (series, where = shell) => firstColumns(await where.out('observations', series), 3)[1];

it('makes commands on one folder take turns, and leaves no PostgreSQL running', async () => {
  await Promise.all(['A', 'B', 'C'].map((series) => shell.out('import', priceFile(series))));
  // The owner, the signing key, and a chunk, a commitment and a closing event for each file.
  expect(await shell.out('log', '--head')).toBe('11\n');
  expect(existsSync(pidFile)).toBe(false);
  for (const secret of ['owner.token', 'postgres.password'])
    expect(statSync(shell.file(secret)).mode & 0o777).toBe(0o600);
});

it.each(['Europe/Berlin', 'America/Los_Angeles', 'Pacific/Auckland'])(
  'reads the same date under %s time',
  async (TZ) => {
    expect(await recorded('A', shell.with({ TZ }))).toBe('2024-03-31,A,1');
  },
);

it.each(['SIGTERM', 'SIGINT'])('stops PostgreSQL on %s', async (signal) => {
  const server = await shell.serve();
  expect(await shell.run('serve', '--port', '0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already running'),
  });
  expect((await server.stop(signal)).status).toBe(0);
  expect(existsSync(pidFile)).toBe(false);
});

it('adopts the PostgreSQL of an owner that was killed, which a copy of the folder leaves alone', async () => {
  const server = await shell.serve();
  await shell.out('import', priceFile('D'));
  const orphan = postgresPid();
  await server.stop('SIGKILL');

  const copy = new Shell();
  cpSync(shell.folder, copy.folder, { recursive: true, verbatimSymlinks: true });
  expect(await recorded('D', copy)).toBe('2024-03-31,D,1');

  const heir = await shell.serve();
  expect(postgresPid()).toBe(orphan);
  await heir.stop('SIGTERM');
  expect(existsSync(pidFile)).toBe(false);
});

it('keeps what it acknowledged when PostgreSQL is killed too', async () => {
  const server = await shell.serve();
  await shell.out('import', priceFile('E'));
  process.kill(postgresPid(), 'SIGKILL');
  await server.stop('SIGKILL');
  expect(await recorded('E')).toBe('2024-03-31,E,1');
});

it('starts its PostgreSQL again if that is killed while it serves', async () => {
  const server = await shell.serve();
  const killed = postgresPid();
  process.kill(killed, 'SIGKILL');
  while ((await shell.run('log', '--head')).status !== 0);
  expect(postgresPid()).not.toBe(killed);
  expect(await recorded('E')).toBe('2024-03-31,E,1');
  expect((await server.stop('SIGTERM')).status).toBe(0);
  expect(existsSync(pidFile)).toBe(false);
});

it('uses an outside PostgreSQL when DATABASE_URL names one', async () => {
  const outside = new Shell(undefined, { DATABASE_URL: await newDatabase() });
  await outside.out('import', priceFile('F'));
  expect(await sql(outside.env.DATABASE_URL, 'select from plumbline.events')).toHaveLength(5);
  expect(existsSync(outside.file('postgres'))).toBe(false);
});

it('works under a private folder or, as root, says what PostgreSQL cannot reach', async () => {
  const { status, stderr } = await new Shell(join(scratchFolder(), 'data')).run('log', '--head');
  expect([status, stderr]).toEqual(
    process.getuid() === 0 ? [1, expect.stringContaining('cannot pass through')] : [0, ''],
  );
});

it('keeps the demo out of a real folder', async () => {
  expect(await shell.run('demo', '--data', shell.folder, '--port', '0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not the demo's"),
  });
});
