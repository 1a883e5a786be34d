import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newDatabase } from '../../../libs/event-log/test/databases';
import { Shell } from './shell';

jest.setTimeout(240_000);

it('goes on in format 2 from a log of format 1, and says what the old data costs an extract', async () => {
  const shell = new Shell(undefined, { DATABASE_URL: await newDatabase() });
  await shell.out('restore', join(__dirname, 'stored/format-1/log.backup'));
  const server = await shell.serve();
  await shell.out('key', '--rotate', '--lost', '--reason', 'A backup holds no private key');
  for (const date of ['2026-01-02', '2026-01-05', '2026-01-06']) {
    writeFileSync(shell.file('day.csv'), `date,series,value\n${date},NDXNQER,${400 + Number(date.at(-1))}\n`);
    await shell.out('import', shell.file('day.csv'));
    await shell.out('publish', 'NXQR404');
  }
  const warningsOn = async (date) => {
    const file = shell.file(`${date}.zip`);
    const made = await shell.run('extract', 'NXQR404', '--from', date, '--to', date, '--out', file);
    const verified = await shell.run('verify', file);
    expect([made.status, verified.status]).toEqual([0, 0]);
    for (const warning of made.stderr.match(/.*format 1.*/g)) expect(verified.stderr).toContain(warning);
    return made.stderr;
  };

  const first = await warningsOn('2026-01-02');
  expect(first).toMatch(/values of \d+ series that NXQR404 does not read/);
  expect(first).toContain('from the base date on');
  const later = await warningsOn('2026-01-06');
  expect(later).toMatch(/leaves out \d+ files imported in format 1/);
  expect(later).not.toMatch(/does not read|base date/);

  expect(await shell.out('verify')).toContain('of 7 indexes recalculate');
  await shell.out('backup', shell.file('mixed.backup'));
  await server.stop('SIGTERM');
  await new Shell(undefined, { DATABASE_URL: await newDatabase() }).out('restore', shell.file('mixed.backup'));
});
