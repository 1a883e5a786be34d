import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Platform } from '@plumbline/api';
import { listBook, writeBook } from '@plumbline/books';
import { DataFolder, defaultFolder } from '@plumbline/data-folder';
import type { IndexView, LevelView } from '@plumbline/indexes';
import { Refusal } from '@plumbline/refusal';
import { demoBook, SIMULATED_SOURCE } from '@plumbline/simulator';
import type { Command } from 'commander';
import { Client, formOf } from '../client';
import { type Cast, DEMO_USERS, DemoHistory } from '../demo/history';
import { globalsOf } from '../options';
import { printList } from '../output/list';
import { say } from '../output/messages';
import { logLevel, setting } from '../settings';
import { type ListenOptions, serve, withListenOptions } from './serve';

const MARK_FILE = 'demo';

export function addDemo(program: Command): void {
  withListenOptions(program.command('demo'))
    .summary('run the platform on simulated data')
    .description(
      'Runs the platform on a data folder of its own, which it fills with simulated data the first time. ' +
        'It never uses DATABASE_URL, and refuses a folder that holds anything else.',
    )
    .action((options: ListenOptions, command: Command) => {
      const folder = DataFolder.open(globalsOf(command).data ?? ownFolder());
      return serve(
        folder,
        {
          logLevel: logLevel('warn'),
          startsAfresh: () => folder.read(MARK_FILE) === 'filling',
        },
        async (platform, ownerToken) => {
          const url = await listen(platform, options, command.getOptionValueSource('port') === 'default');
          const client = new Client(url, ownerToken);
          await fill(folder, client);
          await showLatestLevels(command, client, folder);
          showSignInLinks(url, folder);
          return url;
        },
      );
    });
}

/** Simulated events can never be taken out of a log, so the demo keeps out of the folder meant for real ones. */
function ownFolder(): string {
  const data = setting('PLUMBLINE_DATA');
  return data ? join(data, 'demo-data') : defaultFolder('demo');
}

async function listen(platform: Platform, { port, host }: ListenOptions, anyPortWillDo: boolean): Promise<string> {
  try {
    return await platform.listen(port, host);
  } catch (error) {
    if (anyPortWillDo && error instanceof Refusal && error.kind === 'conflict') return platform.listen(0, host);
    throw error;
  }
}

async function fill(folder: DataFolder, client: Client): Promise<void> {
  if (folder.read(MARK_FILE) === 'filled') return;
  const ownerAndSigningKey = 2;
  if ((await client.get<{ position: number }>('events/head')).position > ownerAndSigningKey) {
    throw new Refusal('conflict', `${folder.path} holds data that is not the demo's; name an empty folder with --data`);
  }
  folder.writeSecret(MARK_FILE, 'filling');
  say('Filling the demo with simulated data. This happens once.');

  const book = await mkdtemp(join(tmpdir(), 'plumbline-demo-'));
  try {
    await writeBook(book, demoBook());
    const { data, definitions } = await listBook(book);
    await client.command('books', await formOf({ file: data, definition: definitions }), { source: SIMULATED_SOURCE });
  } finally {
    await rm(book, { recursive: true });
  }
  const tokens: Record<string, string> = {};
  for (const [name, grant] of Object.entries(DEMO_USERS)) {
    tokens[name] = (await client.command<{ token: string }>('users', { name, ...grant })).token;
    folder.writeSecret(`${name}.token`, tokens[name]);
  }
  await new DemoHistory(
    Object.fromEntries(Object.entries(tokens).map(([name, token]) => [name, client.as(token)])) as Cast,
  ).play();
  folder.writeSecret(MARK_FILE, 'filled');
}

async function showLatestLevels(command: Command, client: Client, folder: DataFolder): Promise<void> {
  const latest: (LevelView & { name: string })[] = [];
  for (const { name, tickers, lastDate } of await client.list<IndexView>('indexes')) {
    const levels = lastDate ? await client.list<LevelView>('levels', { ticker: tickers, from: lastDate }) : [];
    latest.push(...levels.map((level) => ({ ...level, name })));
  }
  say("The latest levels. The data is simulated: these are not any administrator's levels.");
  printList(command, latest, ['date', 'ticker', 'level', 'name']);
  say(
    `To act as one of its people, set PLUMBLINE_TOKEN from a file such as ${folder.file('committee-member-2.token')}`,
  );
  const [first] = latest;
  if (first)
    say(`Ask why, from another terminal: npx plumbline --data ${folder.path} explain ${first.ticker} ${first.date}`);
}

/** The token is in the fragment, which a browser sends to no server. */
function showSignInLinks(url: string, folder: DataFolder): void {
  say("Open the console as one of the demo's people:");
  const tokens = [...Object.keys(DEMO_USERS), 'owner'].map((name) => [name, folder.read(`${name}.token`)] as const);
  for (const [name, token] of tokens) if (token) say(`  ${name.padEnd(20)}${url}/console/#token=${token}`);
}
