import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROPOSAL_KINDS } from '@plumbline/governance';
import { METHODOLOGY_NAMES } from '@plumbline/methodologies';
import { newDatabase } from '../../../libs/event-log/test/databases';
import { firstColumns, linesOf, Shell } from './shell';

jest.setTimeout(240_000);

const fileOf = (release, name) => join(__dirname, 'released', release, name);

async function restored(release) {
  const shell = new Shell(undefined, { DATABASE_URL: await newDatabase() });
  await shell.out('restore', fileOf(release, 'log.backup'));
  await shell.serve();
  return shell;
}

const listOf = async (shell, ...args) => JSON.parse(await shell.out(...args, '--json'));

describe.each(readdirSync(join(__dirname, 'released')))('the log of %s', (release) => {
  const trusting = ['--key', fileOf(release, 'first.key')];

  it('verifies, with every level and flag as it was published, and its book loads again as no change', async () => {
    const shell = await restored(release);
    expect(await shell.out('verify', ...trusting)).toContain('indexes recalculate');
    expect(firstColumns(await shell.out('levels'), 5)).toEqual(
      linesOf(readFileSync(fileOf(release, 'levels.csv'), 'utf8')),
    );
    const head = await shell.out('log', '--head');
    await shell.out('load', fileOf(release, 'book'));
    expect(await shell.out('log', '--head')).toBe(head);

    // Whatever is added since belongs in the log of the next release.
    const methodologies = new Set<string>((await listOf(shell, 'indexes')).map(({ methodology }) => methodology));
    const kinds = new Set<string>((await listOf(shell, 'proposals')).map(({ kind }) => kind));
    expect([methodologies.size, kinds.size]).toEqual([7, 14]);
    expect([METHODOLOGY_NAMES, PROPOSAL_KINDS]).toEqual([
      expect.arrayContaining([...methodologies]),
      expect.arrayContaining([...kinds]),
    ]);
  });

  it.each(readdirSync(fileOf(release, '')).filter((name) => name.endsWith('.zip')))(
    'has an extract, %s, that verifies',
    async (name) => {
      expect(await new Shell().out('verify', fileOf(release, name), ...trusting)).toContain('agree with them');
    },
  );
});

it('corrects indexes of revision 1 by proposals, and still verifies all that they ever published', async () => {
  const shell = await restored('revision-1');
  const members = [];
  for (const name of ['member-3', 'member-4'])
    members.push(
      shell.with({ PLUMBLINE_TOKEN: (await shell.out('users', 'add', name, '--role', 'committee')).trim() }),
    );
  const propose = async (index, date, changes) => {
    const definition = JSON.parse(readFileSync(fileOf('revision-1', `book/indexes/${index}.json`), 'utf8'));
    writeFileSync(shell.file('new.json'), JSON.stringify({ ...definition, ...changes }));
    return (
      await shell.out(
        'propose',
        index,
        'methodology',
        '--date',
        date,
        '--file',
        shell.file('new.json'),
        '--reason',
        'A correction',
      )
    ).trim();
  };
  const approve = async (id) => {
    for (const member of members) await member.out('vote', id, 'approve', '--reason', 'Considered');
  };
  const levelOf = async (ticker, date, ...more) =>
    Number((await listOf(shell, 'levels', ticker, '--from', date, '--to', date, ...more))[0].level);
  const revisions = async () =>
    Object.fromEntries((await listOf(shell, 'indexes')).map(({ id, revision }) => [id, revision]));
  expect((await shell.run('indexes')).stderr).toContain(
    'On an old revision of the calculation: AVERAGE, BULLET, CONTROL',
  );

  // A live day with a split waits. The other indexes have nothing that differs, and go on.
  const { status, stderr } = await shell.run('publish');
  expect([status, stderr.match(/waits for/g).length]).toEqual([1, 1]);
  expect(stderr).toMatch(
    /CONTROL waits for .*on 2024-07-25, revision 2 would give CONTROL a level of.*--date 2024-07-24/,
  );
  await approve(await propose('CONTROL', '2024-07-24', { revision: 2 }));
  await shell.out('publish');

  // Backdated, an adoption is a restatement: of nine days in June, and all of July.
  const id = await propose('TARGET', '2024-05-31', { revision: 2 });
  expect((await listOf(shell, 'proposal', id)).impact).toMatchObject({
    firstChange: '2024-06-17',
    restatedLevels: 9 + 22,
  });
  await approve(id);
  expect(await shell.out('announce', id)).toContain('revision: 1 → 2');

  // A file that names no revision keeps the index's own.
  await approve(await propose('AVERAGE', '2024-07-31', { name: 'Another name' }));
  await approve(await propose('TARGET', '2024-07-31', { name: 'Another name' }));
  expect(await revisions()).toMatchObject({ AVERAGE: 1, CONTROL: 2, TARGET: 2 });

  // A back-test takes the newest revision.
  await shell.out('backtest', fileOf('revision-1', 'book'), '--index', 'TARGET', '--out', shell.file('out'));
  expect(firstColumns(await shell.out('levels', 'TARGET'), 3)).toEqual(
    linesOf(readFileSync(shell.file('out', 'levels.csv'), 'utf8')),
  );
  // FUND closed at 396.72, and at 198.32 after its split, so the index hardly moved.
  expect((await levelOf('TARGET', '2024-06-17')) / (await levelOf('TARGET', '2024-06-14'))).toBeCloseTo(1, 2);
  expect(await levelOf('TARGET', '2024-06-17', '--as', 'first-published')).toBe(488.8542);

  expect(await shell.out('explain', 'TARGET', '2024-06-17')).toContain('FUND has a split into 2 for 1');
  expect(await shell.out('verify')).toContain('of 7 indexes recalculate');
  await shell.out('extract', 'TARGET', '--from', '2024-06-14', '--to', '2024-06-18', '--out', shell.file('x.zip'));
  expect(await shell.out('verify', shell.file('x.zip'))).toContain('agree with them');
});
