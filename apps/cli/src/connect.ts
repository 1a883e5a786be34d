import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { Client } from './client';
import { LocalPlatform, takeTurn } from './local-platform';
import { globalsOf, type ReadOptions } from './options';
import { say } from './output/messages';
import { dataFolderPath, logLevel, openDataFolder, setting, storeSettings, urlSetting } from './settings';

/**
 * Gives `use` a client of the API at PLUMBLINE_URL; else of the server on the data folder; else of a platform that is
 * started for this one command. Print after it returns, so that a slow reader does not keep the folder busy.
 */
export function withClient<Result>(command: Command, use: (client: Client) => Promise<Result>): Promise<Result> {
  return connected(command, async (client) => {
    const result = await use(client);
    if (command.opts<ReadOptions>().knownAt !== undefined && client.knownAt !== undefined)
      say(`As known at position ${client.knownAt}.`);
    return result;
  });
}

async function connected<Result>(command: Command, use: (client: Client) => Promise<Result>): Promise<Result> {
  const token = setting('PLUMBLINE_TOKEN');
  const url = urlSetting('PLUMBLINE_URL', ['http', 'https']);
  if (url) return await use(new Client(url, token ?? ownerTokenFor(url, command)));

  const options = { ...storeSettings(), logLevel: logLevel('silent'), isServer: false };
  const folder = openDataFolder(command);
  const turn = await takeTurn(folder);
  if (typeof turn === 'string') return await use(new Client(turn, token ?? folder.ownerToken()));
  return await new LocalPlatform(folder, turn, options).run(async (platform, ownerToken) =>
    use(new Client(await platform.listen(0, '127.0.0.1'), token ?? ownerToken)),
  );
}

/** The owner's token goes to the folder's own server and to no other address. */
function ownerTokenFor(url: string, command: Command): string | undefined {
  const folder = existsSync(dataFolderPath(globalsOf(command))) ? openDataFolder(command) : undefined;
  return folder?.runningServer() === url.replace(/\/+$/, '') ? folder.ownerToken() : undefined;
}
