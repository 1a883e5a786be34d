import type { Platform } from '@plumbline/api';
import { DataFolder } from '@plumbline/data-folder';
import { Refusal } from '@plumbline/refusal';
import { type Command, Option } from 'commander';
import { type LocalOptions, LocalPlatform, takeTurn } from '../local-platform';
import { examples, wholeNumber } from '../options';
import { say } from '../output/messages';
import { logLevel, openDataFolder, storeSettings } from '../settings';

export const DEFAULT_PORT = 8420;

export interface ListenOptions {
  readonly port: number;
  readonly host: string;
}

export function addServe(program: Command): void {
  withListenOptions(program.command('serve'))
    .summary('run the platform and its HTTP API')
    .description('Runs the platform until it is stopped. Other commands on the same data folder then go through it.')
    .option('--no-worker', 'leave jobs and schedules to `plumbline worker`')
    .addHelpText('after', examples('serve --port 8080'))
    .action(({ port, host, worker }: ListenOptions & { worker: boolean }, command: Command) => {
      const options = { ...storeSettings(), logLevel: logLevel('info'), role: worker ? undefined : ('api' as const) };
      if (!worker && !options.databaseUrl) throw needsDatabase('--no-worker');
      return serve(openDataFolder(command), options, (platform) => platform.listen(port, host));
    });
}

export function addWorker(program: Command): void {
  withListenOptions(program.command('worker'), 0)
    .summary('run jobs and schedules, with no API')
    .description(
      'Runs jobs and schedules until it is stopped, beside any number of others. It serves only its health and its metrics.',
    )
    .addHelpText('after', examples('worker --port 8421'))
    .action(async ({ port, host }: ListenOptions, command: Command) => {
      const options = { ...storeSettings(), logLevel: logLevel('info'), isServer: true, role: 'worker' as const };
      if (!options.databaseUrl) throw needsDatabase('a worker');
      await new LocalPlatform(openDataFolder(command), undefined, options).run(async (platform) => {
        say(`Plumbline is working, with its metrics at ${await platform.listen(port, host)}/metrics. Ctrl-C stops it.`);
        await new Promise<never>(() => undefined);
      });
    });
}

function needsDatabase(what: string): Refusal {
  return new Refusal('invalid', `${what} needs DATABASE_URL, since the embedded PostgreSQL belongs to one process`);
}

export function withListenOptions(command: Command, usualPort: number = DEFAULT_PORT): Command {
  const port = new Option('--port <number>', 'the port; 0 takes any free one').argParser(wholeNumber(0, 65_535));
  return command
    .addOption(port.env('PLUMBLINE_PORT').default(usualPort))
    .option('--host <address>', 'the address to listen on', '127.0.0.1');
}

/** Serves until a signal ends the process. `open` starts listening, and returns the address. */
export async function serve(
  folder: DataFolder,
  options: Omit<LocalOptions, 'isServer'>,
  open: (platform: Platform, ownerToken: string) => Promise<string>,
): Promise<void> {
  const turn = await takeTurn(folder);
  if (typeof turn === 'string')
    throw new Refusal('conflict', `a server is already running on ${folder.path}, at ${turn}`);
  await new LocalPlatform(folder, turn, { ...options, isServer: true }).run(async (platform, ownerToken) => {
    const url = await open(platform, ownerToken);
    folder.announceServer(url);
    say(`Plumbline is serving at ${url} (console: ${url}/console/, API reference: ${url}/docs). Ctrl-C stops it.`);
    say(`The owner's bearer token is in ${folder.ownerTokenPath}`);
    await new Promise<never>(() => undefined);
  });
}
