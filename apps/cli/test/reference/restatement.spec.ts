import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, sourcesOf } from '../../../../libs/books/test/files';
import { firstColumns, linesOf, Shell } from '../shell';
import { reference } from './reference';

it('restates SPFEVCI alone for the bad print of 2019-07-03, and then its decrement index', async () => {
  const shell = new Shell();
  const server = await shell.serve();
  await shell.out('load', reference('books', 'us-volatility'));
  await shell.out('publish');
  const members = [];
  for (const name of ['first', 'second'])
    members.push(shell.with({ PLUMBLINE_TOKEN: await shell.out('users', 'add', name, '--role', 'committee') }));
  const [before, old] = [(await shell.out('log', '--head')).trim(), await shell.out('levels', 'SPFEVCI')];

  const row = '2019-07-03,SPTR,6018.54';
  await shell.out(
    'import',
    sourcesOf({ 'fix.csv': ['date,series,value', row] })[0].path,
    '--reason',
    'A second vendor',
  );
  const open = async () => firstColumns(await shell.out('proposals', '--open'), 4).slice(1);
  expect(await open()).toEqual(['SPFEVCI-1,SPFEVCI,restatement,open']);
  for (const member of members)
    await member.out('vote', 'SPFEVCI-1', 'approve', '--reason', 'The price index bears it out');
  expect(await open()).toEqual(['SPFEVCID-1,SPFEVCID,restatement,open']);

  const book = scratchFolder();
  cpSync(reference('books', 'us-volatility'), book, {
    recursive: true,
    filter: (path) => !path.endsWith('observations.csv'),
  });
  const prices = readFileSync(reference('books', 'us-volatility', 'observations.csv'), 'utf8');
  writeFileSync(join(book, 'observations.csv'), prices.replace(/^2019-07-03,SPTR,.*$/m, row));
  await shell.out('backtest', book, '--out', join(book, 'out'), '--index', 'SPFEVCI');
  const restated = firstColumns(await shell.out('levels', 'SPFEVCI'), 3);
  expect(restated).toEqual(linesOf(readFileSync(join(book, 'out', 'levels.csv'), 'utf8')));
  expect(restated).not.toEqual(firstColumns(old, 3));
  expect(await shell.out('levels', 'SPFEVCI', '--known-at', before)).toBe(old);
  await server.stop('SIGTERM');
});
