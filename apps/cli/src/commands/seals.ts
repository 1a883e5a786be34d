import { existsSync } from 'node:fs';
import type { CheckpointView, KeyView } from '@plumbline/audit';
import { asSigned, parseCheckpoint, type Verification, VerifierKey } from '@plumbline/seals';
import { type Command, Option } from 'commander';
import { withClient } from '../connect';
import { readAtMost } from '../files';
import { examples, globalsOf, knownAtOption, type ReadOptions } from '../options';
import { printJson, printLines, printList } from '../output/list';
import { complain, printable, say } from '../output/messages';

const NOTE_BYTES = 10_000;

interface KeyOptions extends ReadOptions {
  readonly all?: boolean;
  readonly rotate?: boolean;
  readonly reason?: string;
  readonly lost?: boolean;
}

export function addKey(program: Command): void {
  program
    .command('key')
    .summary('print the public verification key')
    .description(
      'Prints the public key that verifies checkpoints and extracts. The private key stays in the data folder.',
    )
    .option('--all', 'list every key that the log has had')
    .addOption(
      new Option('--rotate', 'replace the key with a new one, which the old one endorses').conflicts([
        'all',
        'knownAt',
      ]),
    )
    .option('--reason <text>', 'why it is rotated', 'Routine rotation')
    .option('--lost', 'rotate even if the old private key is gone')
    .addOption(knownAtOption())
    .action(async ({ all, rotate, reason, lost, knownAt }: KeyOptions, command: Command) => {
      if (lost && !rotate) command.error('error: --lost goes with --rotate');
      const keys = await withClient(command, async (client) => {
        if (rotate) await client.command('keys', { reason, lost });
        return client.list<KeyView>('keys', { knownAt });
      });
      const newest = keys.at(-1);
      if (all) printList(command, keys, ['key', 'position', 'time', 'isEndorsed']);
      else if (!newest) complain('The log had no key at that moment.');
      else if (globalsOf(command).json) printJson(newest);
      else printLines([newest.key]);
    });

  program
    .command('checkpoint')
    .summary('print a signed checkpoint, to keep elsewhere')
    .description(
      'Prints the newest seal of the log, as a signed note. Keep it where the administrator cannot change it.',
    )
    .addOption(knownAtOption())
    .addHelpText('after', examples('checkpoint > today.checkpoint'))
    .action(async (options: ReadOptions, command: Command) => {
      const checkpoint = await withClient(command, (client) =>
        client.get<CheckpointView>('checkpoint', { ...options }),
      );
      if (globalsOf(command).json) printJson(checkpoint);
      else process.stdout.write(checkpoint.note);
    });
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .summary('check the seals and recalculate every published level')
    .description(
      'Checks the seals, the projections and every published level, and names the first thing that differs. ' +
        'With a file, checks that extract, and needs no database.',
    )
    .argument('[file]', 'an extract')
    .option('--key <key>', 'the public key that must have signed it, or a file that holds the key')
    .option('--checkpoint <file>', 'a checkpoint that was kept elsewhere')
    .addHelpText(
      'after',
      examples('verify --checkpoint march.checkpoint', 'verify extract.zip --key "$(cat administrator.key)"'),
    )
    .action(async (file: string | undefined, options: { key?: string; checkpoint?: string }, command: Command) => {
      const key = options.key === undefined ? undefined : await keyIn(options.key);
      const checkpoint = options.checkpoint === undefined ? undefined : await checkpointIn(options.checkpoint);
      const verification =
        file === undefined
          ? await withClient(command, (client) =>
              client.command<Verification>('verifications', { key: key?.text, checkpoint }),
            )
          : await (await import('../check-extract')).verifyExtract(file, { key, checkpoint });
      const { passed, warnings, failure } = verification;
      if (globalsOf(command).json) printJson(verification);
      else if (failure === undefined) printLines(passed.map(printable));
      warnings.forEach(say);
      if (failure !== undefined) complain(`Verification failed: ${failure}`);
    });
}

async function keyIn(given: string): Promise<VerifierKey> {
  return VerifierKey.parse((existsSync(given) ? await textIn(given) : given).trim());
}

async function checkpointIn(file: string): Promise<string> {
  const note = asSigned(await textIn(file));
  parseCheckpoint(note, file);
  return note;
}

/** Windows PowerShell saves redirected output as UTF-16. */
async function textIn(file: string): Promise<string> {
  const content = await readAtMost(file, NOTE_BYTES);
  return new TextDecoder(content[0] === 0xff ? 'utf-16le' : content[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(content);
}
