import type { GovernedIndex } from '@plumbline/governance';
import type { DryRun } from '@plumbline/indexes';
import { listed } from '@plumbline/refusal';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { date, examples, knownAtOption, type ReadOptions, seenOption } from '../options';
import { printDryRun } from '../output/dry-run';
import { printList } from '../output/list';
import { complain, say } from '../output/messages';

const NO_INDEX = 'No index is defined. Start with `plumbline load` or `plumbline define`.';

interface PublishOptions {
  readonly to?: string;
  readonly dryRun?: boolean;
  readonly summary?: boolean;
  readonly seen?: number;
}

export function addPublish(program: Command): void {
  program
    .command('publish')
    .summary('determine and sign off every day that is due')
    .description(
      'Determines and signs off every day that is due, parents first. An index that must wait or stop says why and makes the exit status 1; the others go on.',
    )
    .argument('[index...]', 'ids or tickers (default: all)')
    .option('--to <date>', 'the last day to publish', date)
    .option('--dry-run', 'list the levels to be signed, and publish nothing')
    .option('--summary', 'with --dry-run, list one row for each index instead')
    .addOption(seenOption('refuse if the levels are no longer those of the dry run at this position'))
    .addHelpText('after', examples('publish --dry-run', 'publish --seen 1042', 'publish NXQR40 --to 2024-12-31'))
    .action(async (names: string[], { summary, ...options }: PublishOptions, command: Command) => {
      const body = { ...options, indexes: names.length > 0 ? names : undefined };
      const answer = await withClient(command, (client) => client.command<DryRun>('publications', body));
      const { indexes } = answer;
      if (options.dryRun && !summary) printDryRun(command, answer);
      else printList(command, indexes, ['index', 'status', 'days', 'from', 'to']);
      if (indexes.length === 0) say(NO_INDEX);
      for (const { index, status, reason } of indexes) {
        if (reason) complain(`${index} ${status === 'waiting' ? 'waits for' : 'is stopped:'} ${reason}`);
      }
      if (!options.dryRun) return;
      const { position, levels } = answer;
      const advice =
        levels.length > 0
          ? `To sign just these levels, replace --dry-run with --seen ${position}`
          : 'There is no level to sign.';
      say(`This is as known at position ${position}. ${advice}`);
    });
}

export function addIndexes(program: Command): void {
  program
    .command('indexes')
    .summary('list the indexes, and what each waits for')
    .description('Lists each index, its last published day, and what it waits for. With --json, its definition too.')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      const indexes = await withClient(command, (client) => client.list<GovernedIndex>('indexes', { ...options }));
      printList(command, indexes, [
        'id',
        'name',
        'methodology',
        'tickers',
        'lastDate',
        'state',
        'waitsFor',
        'liveFrom',
        'openProposals',
        'overdue',
        'revision',
        'newestRevision',
        'due',
      ]);
      const old = indexes.filter(({ revision, newestRevision }) => revision < newestRevision).map(({ id }) => id);
      if (old.length > 0)
        say(`On an old revision of the calculation: ${listed(old)}. A methodology proposal adopts the newest.`);
      if (indexes.length === 0) say(NO_INDEX);
    });
}
