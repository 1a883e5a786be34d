import type { Platform } from '@plumbline/api';
import { DataFolder } from '@plumbline/data-folder';
import { Refusal } from '@plumbline/refusal';
import { type Command, Option } from 'commander';
import { type LocalOptions, LocalPlatform, takeTurn } from '../local-platform';
import { examples, globalsOf, wholeNumber } from '../options';
import { say } from '../output/messages';
import { databaseUrl, dataFolderPath, logLevel } from '../settings';

export const DEFAULT_PORT = 8420;

export interface ListenOptions {
  readonly port: number;
  readonly host: string;
}

export function addServe(program: Command): void {
  withListenOptions(program.command('serve'))
    .summary('run the platform and its HTTP API')
    .description('Runs the platform until it is stopped. Other commands on the same data folder then go through it.')
    .addHelpText('after', examples('serve --port 8080'))
    .action(({ port, host }: ListenOptions, command: Command) => {
      const options = { databaseUrl: databaseUrl(), logLevel: logLevel('info') };
      return serve(DataFolder.open(dataFolderPath(globalsOf(command))), options, (platform) =>
        platform.listen(port, host),
      );
    });
}

export function withListenOptions(command: Command): Command {
  const port = new Option('--port <number>', 'the port; 0 takes any free one').argParser(wholeNumber(0, 65_535));
  return command
    .addOption(port.env('PLUMBLINE_PORT').default(DEFAULT_PORT))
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
