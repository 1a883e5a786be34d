import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { volatilityBook } from '@plumbline/simulator';
import { folderOf, scratchFolder, sourcesOf } from '../../../libs/books/test/files';
import { firstColumns, linesOf, Shell } from './shell';

const files = Object.fromEntries(volatilityBook({ seed: 3, baseDate: '2024-10-01', lastDate: '2025-01-31' }));
const book = folderOf(files);
const shell = new Shell(undefined, { TZ: 'Pacific/Auckland' });

describe('against a server', () => {
  let server;
  beforeAll(async () => {
    server = await shell.serve();
    await shell.out('load', book);
    await shell.out('publish');
  });
  afterAll(() => server.stop('SIGTERM'));

  it('lists as CSV the levels that a back-test writes in another time zone', async () => {
    const out = join(scratchFolder(), 'new', 'folder');
    await shell.with({ TZ: 'America/Los_Angeles' }).out('backtest', book, '--out', out);
    const levels = await shell.with({ TZ: 'Europe/Berlin' }).out('levels');
    expect(linesOf(levels)[0]).toBe('date,ticker,level,status,flags,position,inputs_at');
    expect(firstColumns(levels, 3)).toEqual(linesOf(readFileSync(join(out, 'levels.csv'), 'utf8')));
  });

  it('prints JSON, with levels as text', async () => {
    expect(JSON.parse(await shell.out('levels', 'NXQR40', '--to', '2024-10-01', '--json'))).toMatchObject([
      { level: '100.0000', flags: [] },
    ]);
  });

  it('explains a day in words and numbers', async () => {
    const text = await shell.out('explain', 'NXQR40', '2025-01-14');
    expect(text).toContain('hedge delay: Trading in NDXNQER is disrupted');
    expect(text).toMatch(/Close\(t\) +[\d.]+ +NDXNQER +2025-01-13 +observations.csv +owner +\d+/);
    expect(text).toMatch(/Simulated trading halt \(disruptions.csv, owner, position \d+\)/);
    expect(text).toContain('I(t) = round(I(t-1) + U(t-1) × (P(t) − P(t-1)) − TC(t) − FC(t) + AF(t), 4)');
  });

  it('lists weights, indexes and the trail', async () => {
    expect(firstColumns(await shell.out('weights', 'IIQQQ15', '--date', '2024-10-01'), 4)).toEqual([
      'date,ticker,id,weight',
      '2024-10-01,IIQQQ15,QQQ,1.0000000000',
      '2024-10-01,IIQQQ15,CASH,0.0000000000',
    ]);
    expect(await shell.out('indexes')).toContain('2025-01-31,up-to-date,prices for 2025-02-03');
    expect(linesOf(await shell.out('log', '--index', 'NXQR40'))).toHaveLength(1 + 1 + 4);
    expect(linesOf(await shell.out('log'))).toHaveLength(1 + Number(await shell.out('log', '--head')));
  });

  it('corrects a value only with a reason, which stays text in a spreadsheet', async () => {
    const [{ path }] = sourcesOf({ 'fix.csv': ['date,series,value', '2024-10-01,QQQ,1.5'] });
    const before = (await shell.out('log', '--head')).trim();
    expect(await shell.run('import', path)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/fix.csv, line 2: .*needs --reason\n$/),
    });
    await shell.out('import', path, '--reason', '=1+1');
    const day = ['observations', 'QQQ', '--from', '2024-10-01', '--to', '2024-10-01'];
    expect(linesOf(await shell.out(...day, '--history'))[2]).toMatch(/^2024-10-01,QQQ,1.5,current,.*,'=1\+1,traded$/);
    expect(await shell.out(...day, '--known-at', before)).not.toContain('1.5,current');
  });

  it('exits with 1 for an index that stops, and names the series', async () => {
    await shell.out(
      'define',
      sourcesOf({
        'x.json': files['indexes/NXQR40.json'].join().replace('NXQR40', 'LOST').replace('NDXNQER', 'NOWHERE'),
      })[0].path,
    );
    expect(await shell.run('publish')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('LOST is stopped: no price of NOWHERE'),
    });
  });

  it('acts as the holder of PLUMBLINE_TOKEN at PLUMBLINE_URL', async () => {
    const remote = new Shell(join(scratchFolder(), 'unused'), { PLUMBLINE_URL: server.url });
    expect(await remote.run('levels')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('set PLUMBLINE_TOKEN'),
    });
    expect(
      await remote.with({ PLUMBLINE_TOKEN: readFileSync(shell.file('owner.token'), 'utf8') }).out('log', '--head'),
    ).toMatch(/^\d+\n$/);
    expect(existsSync(remote.folder)).toBe(false);
  });

  it('ends quietly when its reader does', async () => {
    const command = shell.start('levels');
    command.child.stdout.destroy();
    expect(await command.ended).toMatchObject({ status: 0, stderr: '' });
  });

  it('logs each request as JSON, without its token', () => {
    const entries = linesOf(server.output.stderr)
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));
    expect(entries).toContainEqual(
      expect.objectContaining({ method: 'POST', path: '/v1/books', status: 200, user: 'owner' }),
    );
    expect(server.output.stderr).not.toContain('plb_');
  });
});

describe('with no platform', () => {
  const bare = new Shell(join(scratchFolder(), 'unused'));

  it.each([
    [[]],
    [['nonsense']],
    [['levels', '--from', '1/2/2024']],
    [['weights', 'X']],
    [['levels', '--known-at', '2024-01-01']],
    [['log', '--colour']],
  ])('exits with 2 for the usage %j', async (args) => {
    expect(await bare.run(...args)).toMatchObject({ status: 2, stdout: '' });
  });

  it('gives one line, and no stack, for a missing file', async () => {
    expect(await bare.run('import', 'nothing.csv')).toEqual({
      status: 1,
      stdout: '',
      stderr: 'plumbline: nothing.csv: there is no such file or folder\n',
    });
  });

  it('back-tests one index without loading Nest or a database, or making a data folder', async () => {
    const out = scratchFolder();
    const spy = join(out, 'spy.js');
    writeFileSync(spy, "process.on('exit', () => console.log(Object.keys(require.cache).join('\\n')))");
    const modules = await bare
      .with({ NODE_OPTIONS: `--require ${spy}` })
      .out('backtest', book, '--out', out, '--index', 'SPFEVCID');
    expect(modules).toContain('decimal.js');
    expect(modules).not.toMatch(/node_modules.(@nestjs|typeorm|pg|fastify)\b/);
    expect(new Set(linesOf(readFileSync(join(out, 'levels.csv'), 'utf8')).map((line) => line.split(',')[1]))).toEqual(
      new Set(['ticker', 'SPFEVCID']),
    );
    expect(existsSync(bare.folder)).toBe(false);
  });

  it('documents every command, in its help and in the manual', async () => {
    const commands = [...(await bare.out('--help')).matchAll(/^ {2}([a-z-]+) /gm)]
      .map(([, name]) => name)
      .filter((name) => name !== 'help');
    expect(commands.length).toBeGreaterThanOrEqual(14);
    const manual = readFileSync('docs/reference/commands.md', 'utf8');
    expect(commands.filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
  });
});
