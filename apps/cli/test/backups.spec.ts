import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { OpenStore } from '@plumbline/api';
import { checkBackup } from '@plumbline/backups';
import { folderOf, scratchFolder, sourcesOf } from '../../../libs/books/test/files';
import { newDatabase, sql } from '../../../libs/event-log/test/databases';
import { emptyEventStoreDb } from '../../../libs/event-log/test/eventstoredb-server';
import { tracker } from '../../api/test/books';
import { Shell } from './shell';

jest.setTimeout(240_000);

const source = new Shell();
const backup = join(scratchFolder(), 'monday.backup');
const fileOf = (content) => sourcesOf({ 'a.csv': content })[0].path;
const pricesOf = (...rows) => ['date,series,value', ...rows];
const recordOf = (shell) =>
  Promise.all([['log'], ['levels'], ['checkpoint'], ['extracts']].map((args) => shell.out(...args)));
const outside = async (more = {}) => new Shell(undefined, { DATABASE_URL: await newDatabase(), ...more });
let record, regulator, key;

async function serving(shell, use) {
  const server = await shell.serve();
  await use().finally(() => server.stop('SIGTERM'));
}

beforeAll(() =>
  serving(source, async () => {
    await source.out(
      'load',
      folderOf({ 'p.csv': pricesOf('2024-09-12,P,50', '2024-09-13,P,51'), 'indexes/a.json': tracker('A', 'P') }),
    );
    await source.out('publish');
    regulator = (await source.out('users', 'add', 'regulator', '--role', 'regulator')).trim();
    await source.out('extract', 'A', '--from', '2024-09-12', '--to', '2024-09-13', '--issue-to', 'regulator');
    await source.out('backup', backup);
    [record, key] = [await recordOf(source), await source.out('key')];
  }),
);

it('holds no private key and no token, and is private itself', () => {
  const text = gunzipSync(readFileSync(backup)).toString();
  const pem = readFileSync(source.file(readdirSync(source.folder).find((name) => name.endsWith('.key'))), 'utf8');
  for (const secret of [pem.split('\n')[1], regulator, readFileSync(source.file('owner.token'), 'utf8').trim()])
    expect(text).not.toContain(secret);
  expect(statSync(backup).mode & 0o777).toBe(0o600);
});

it('goes to EventStoreDB and back to PostgreSQL with the same positions, seals, tokens and issued extracts', async () => {
  const store = await emptyEventStoreDb();
  const middle = await outside({
    EVENTSTOREDB_URL: store.settings.url,
    PLUMBLINE_STREAM_PREFIX: store.settings.prefix,
  });
  const second = join(scratchFolder(), 'second.backup');
  await middle.out('restore', backup, '--keys', source.folder);
  await middle.out('backup', second).finally(() => store.stop());
  expect(await sql(middle.env.DATABASE_URL, 'select from plumbline.events')).toEqual([]);

  const target = await outside();
  await target.out('restore', second, '--keys', middle.folder);
  await serving(target, async () => {
    expect(await recordOf(target)).toEqual(record);
    const [{ id }] = JSON.parse(await target.out('extracts', '--json'));
    await target.with({ PLUMBLINE_TOKEN: regulator }).out('extracts', id, '--out', target.file('a.zip'));
    await target.out('verify', target.file('a.zip'), '--key', key);
    expect(await target.run('verify', '--key', key)).toMatchObject({
      status: 0,
      stderr: expect.not.stringMatching(/seal|key/),
    });
  });
});

it('lets the owner work in a new folder, which gets a new key only when it has something to sign', async () => {
  const target = new Shell();
  await target.out('log', '--head');
  expect(await target.run('restore', backup)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('The private key is not here'),
  });
  await serving(target, async () => {
    await target.out('verify', '--key', key);
    expect(await recordOf(target)).toEqual(record);
    await target.out('import', fileOf(pricesOf('2024-09-16,P,52')));
    expect(await target.out('publish')).toContain('A,published,1');
    expect(await target.out('key')).not.toBe(key);
    expect(await target.run('verify')).toMatchObject({ status: 0, stderr: expect.stringContaining('is not endorsed') });
  });
  expect(await target.run('restore', backup)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs an empty store'),
  });
});

it('serves nothing of a restore that was cut off, and finishes it when it is run again', async () => {
  const target = await outside();
  const { DATABASE_URL } = target.env;
  const store = await OpenStore.open({ databaseUrl: DATABASE_URL });
  const cutOff = (message) => {
    if (message.startsWith('Restored 6 ')) throw new Error('Cut off');
  };
  await expect(store.restore(backup, await checkBackup(backup), cutOff)).rejects.toThrow('Cut off');
  expect(await store.log.head()).toBeGreaterThan(0);
  await store.close();
  expect(await target.run('levels')).toMatchObject({ status: 1, stderr: expect.stringContaining('is not finished') });
  await target.out('restore', backup);
  expect(await target.out('log')).toBe(record[0]);
});

it('does not go back past what its folder has signed, unawares', async () => {
  await source.out('import', fileOf(pricesOf('2024-09-16,P,52')));
  const moved = source.with({ DATABASE_URL: await newDatabase() });
  expect(await moved.run('restore', backup)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('but this log was sealed up to'),
  });
});

describe('a file that is not whole', () => {
  const textOf = () => gunzipSync(readFileSync(backup)).toString();
  const resummed = (text) => {
    const body = text.slice(0, text.lastIndexOf('{"sha256"'));
    return `${body}{"sha256":"${createHash('sha256').update(body).digest('hex')}"}\n`;
  };

  it.each([
    ['cut short', () => readFileSync(backup).subarray(0, -30), 'damaged or cut short'],
    ['without its last line', () => gzipSync(textOf().replace(/.*\n$/, '')), 'it is cut short'],
    [
      'with a changed row',
      () => textOf().replace('"user_name":"regulator"', '"user_name":"owner"'),
      'its checksum is not',
    ],
    [
      'with a changed level and a new checksum',
      () => resummed(textOf().replace('102.00', '103.00')),
      'was altered after it was sealed',
    ],
    [
      'without an event, and with a new checksum',
      () => resummed(textOf().replace(/\{"event":\{"position":4,.*\n/, '')),
      'event 4 is missing',
    ],
    ['twice over', () => textOf().repeat(2), 'there is more after its checksum'],
    ['of a later version', () => textOf().replace('"version":1', '"version":2'), 'it is of version 2'],
    ['of one endless line', () => gzipSync(Buffer.alloc(100_000_000)), 'not a file that `plumbline backup` wrote'],
    ['of prices', () => pricesOf(), 'not a file that `plumbline backup` wrote'],
    ['that is empty', () => '', 'not a file that `plumbline backup` wrote'],
  ])('is refused: %s', (_, contentOf, message) => expect(checkBackup(fileOf(contentOf()))).rejects.toThrow(message));

  it('is refused before any store is made', async () => {
    const target = new Shell();
    expect(await target.run('restore', fileOf('{}'))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('a.csv'),
    });
    expect(existsSync(target.file('postgres'))).toBe(false);
  });
});
