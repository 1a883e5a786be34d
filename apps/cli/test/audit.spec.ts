import { existsSync, writeFileSync } from 'node:fs';
import { folderOf } from '../../../libs/books/test/files';
import { observations, tracker } from '../../api/test/books';
import { linesOf, Shell } from './shell';

it('takes an auditor from a book to an extract that a regulator checks with no data folder', async () => {
  const shell = new Shell();
  const server = await shell.serve();
  await shell.out(
    'load',
    folderOf({ ...observations('2024-09-12,P,50', '2024-09-13,P,51'), 'indexes/a.json': tracker('A', 'P') }),
  );
  const before = (await shell.out('log', '--head')).trim();
  await shell.out('publish');
  const [zip, letter, kept] = ['a.zip', 'letter.txt', 'kept'].map((name) => shell.file(name));
  writeFileSync(letter, 'A letter');
  writeFileSync(kept, `\uFEFF${(await shell.out('checkpoint')).replaceAll('\n', '\r\n')}`, 'utf16le');
  expect(await shell.out('complaints', 'add', 'A', '--from', 'A fund', '--text', 'Too high')).toBe('A-C1\n');
  expect(await shell.out('complaints', 'file', 'A-C1', letter)).toContain('letter.txt');
  await shell.out('communications', 'add', 'A', '--party', 'The vendor', '--channel', 'email', '--text', 'Checked');
  expect(linesOf(await shell.out('communications'))).toHaveLength(2);
  expect(linesOf(await shell.out('diff', 'A', '--between', before, 'now'))).toHaveLength(3);
  expect(await shell.out('uses', 'P', '2024-09-13')).toContain('2024-09-13,A,102.00,read,51');
  expect(await shell.out('statement', 'A')).toContain('daysInYear: 360');
  expect(await shell.out('verify', '--checkpoint', kept)).toContain('2 published levels');
  const key = (await shell.out('key')).trim();
  await shell.out('extract', 'A', '--from', '2024-09-01', '--to', '2024-09-30', '--out', zip);
  await server.stop('SIGTERM');

  const regulator = shell.with({ PLUMBLINE_DATA: shell.file('never'), DATABASE_URL: 'not a database' });
  expect(await regulator.run('verify', zip, '--key', key, '--checkpoint', kept)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(await regulator.run('verify', zip)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('signer was not checked'),
  });
  expect(await regulator.run('verify', letter)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('not a ZIP'),
  });
  expect(existsSync(shell.file('never'))).toBe(false);
});
