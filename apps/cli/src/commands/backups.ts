import { type BackupSummary, checkBackup } from '@plumbline/backups';
import { type DataFolder, EmbeddedPostgres, SecretFolder } from '@plumbline/data-folder';
import type { RebuildReport } from '@plumbline/indexes';
import { counted, Refusal } from '@plumbline/refusal';
import { asSigned, keyFileOf, missingKeyFileOf, parseCheckpoint, SignerKey, witnessFileOf } from '@plumbline/seals';
import type { Command } from 'commander';
import { Client } from '../client';
import { withClient } from '../connect';
import { writeChecked } from '../files';
import { LocalPlatform, takeTurn } from '../local-platform';
import { examples, globalsOf } from '../options';
import { printJson } from '../output/list';
import { clearProgress, complain, say, showProgress } from '../output/messages';
import { logLevel, openDataFolder, setting, storeSettings, type StoreSettings } from '../settings';

export function addBackup(program: Command): void {
  program
    .command('backup')
    .summary('write the whole log to one file')
    .description(
      'Writes the whole log, with its seals, to one checksummed file, and checks that file. It holds no private key and no token.',
    )
    .argument('<file>', 'the file to write')
    .addHelpText('after', examples('backup monday.backup'))
    .action(async (file: string, _: object, command: Command) => {
      const summary = await withClient(command, async (client) => {
        showProgress('Copying the log');
        return writeChecked(file, await client.stream('backup'), (draft) => checkBackup(draft, file));
      });
      report(command, summary, `Wrote ${contentOf(summary)} to ${file}.`);
      if (summary.key) say(`Keep ${keyFileOf(summary.key)} as well, and apart from it.`);
    });
}

export function addRestore(program: Command): void {
  program
    .command('restore')
    .summary('fill an empty store from a backup')
    .description(
      'Checks a backup, and writes it into an empty store of either kind, with the same positions and seals. If it is cut off, run it again.',
    )
    .argument('<file>', 'a file that `backup` wrote')
    .option('--keys <folder>', 'a folder that holds the private signing key, such as the old data folder')
    .addHelpText('after', examples('--data new restore monday.backup --keys old'))
    .action(async (file: string, { keys }: { keys?: string }, command: Command) => {
      if (setting('PLUMBLINE_URL'))
        throw new Refusal(
          'invalid',
          'a restore works on the store itself, and not through a server; unset PLUMBLINE_URL',
        );
      const stores = storeSettings();
      showProgress('Checking the backup');
      const summary = await checkBackup(file);
      const folder = openDataFolder(command);
      const lock = await takeTurn(folder);
      if (typeof lock === 'string')
        throw new Refusal('conflict', `a server is running on ${folder.path}; a restore needs an empty store`);
      const privateKey = privateKeyFor(summary, folder.secrets, keys);
      const prepare = (databaseUrl: string): Promise<void> =>
        fill(folder, { ...stores, databaseUrl }, file, summary, privateKey);
      const options = { ...stores, logLevel: logLevel('silent'), isServer: false, prepare };
      if (!stores.databaseUrl && !stores.eventStoreDb) await discardIfUnused(folder);
      const { differences } = await new LocalPlatform(folder, lock, options).run(async (platform, ownerToken) =>
        new Client(await platform.listen(0, '127.0.0.1'), ownerToken).command<RebuildReport>('rebuilds'),
      );
      report(command, summary, `Restored ${contentOf(summary)}.`);
      differences.forEach(complain);
      if (summary.key && !privateKey) {
        say(
          `The private key is not here. Copy ${keyFileOf(summary.key)} to ${folder.secrets.path} before you record anything. ` +
            'Otherwise the next event or extract gets a new key, which those who hold the old one must be given.',
        );
      }
    });
}

async function fill(
  folder: DataFolder,
  stores: StoreSettings & { databaseUrl: string },
  file: string,
  summary: BackupSummary,
  privateKey: string | undefined,
): Promise<void> {
  const { OpenStore } = await import('../start-platform');
  const store = await OpenStore.open(stores);
  try {
    if ((await store.log.head()) === 0) prepareSecrets(summary, folder.secrets, privateKey);
    await store.restore(file, summary, showProgress);
    // It may be given only when a restore is taken up again.
    if (summary.key && privateKey) folder.secrets.writeSecret(keyFileOf(summary.key), privateKey);
  } finally {
    await store.close();
  }
}

function prepareSecrets(summary: BackupSummary, secrets: SecretFolder, privateKey: string | undefined): void {
  const { key, checkpoint, events } = summary;
  if (!key) return;
  refuseIfOlder(summary, secrets);
  secrets.writeSecret(privateKey ? keyFileOf(key) : missingKeyFileOf(key), privateKey ?? String(events));
  if (checkpoint) secrets.writeSecret(witnessFileOf(key.name), checkpoint.trimEnd());
}

/** Even a read gives a new folder its owner and its key, and that should not stand in the way. */
async function discardIfUnused(folder: DataFolder): Promise<void> {
  if (!EmbeddedPostgres.isIn(folder)) return;
  const { OpenStore } = await import('../start-platform');
  const postgres = await EmbeddedPostgres.start(folder);
  const store = await OpenStore.open({ databaseUrl: postgres.url });
  const isUnused = await store.isUnused().finally(() => store.close());
  await postgres.stop();
  if (isUnused) await EmbeddedPostgres.discard(folder);
}

function privateKeyFor({ key }: BackupSummary, own: SecretFolder, named: string | undefined): string | undefined {
  if (!key) return undefined;
  const folder = named === undefined ? own : new SecretFolder(named);
  const pem = folder.read(keyFileOf(key));
  if (pem === undefined && named === undefined) return undefined;
  if (pem !== undefined && SignerKey.fromPem(key.name, pem).verifier.text === key.text) return pem;
  const why = pem === undefined ? 'there is no such file' : "it is not the private half of the backup's key";
  throw new Refusal('invalid', why, { file: folder.file(keyFileOf(key)) });
}

/** Going back in time loses events that were signed for, which nobody should do unawares. */
function refuseIfOlder({ key, events }: BackupSummary, secrets: SecretFolder): void {
  const name = witnessFileOf(key?.name ?? '');
  const note = secrets.read(name);
  const signed = note === undefined ? 0 : parseCheckpoint(asSigned(note), name).size;
  if (signed <= events) return;
  throw new Refusal(
    'conflict',
    `the backup ends at position ${events}, but this log was sealed up to ${signed}. To go on without the rest, move ${secrets.file(name)} elsewhere`,
  );
}

function contentOf({ events, seals }: BackupSummary): string {
  return `${counted(events, 'event')} and ${counted(seals, 'seal')}`;
}

function report(command: Command, { events, seals, key }: BackupSummary, sentence: string): void {
  clearProgress();
  if (globalsOf(command).json) printJson({ events, seals, key: key?.text });
  say(sentence);
}
