import { basename, join } from 'node:path';
import type { DayFiles, DeliveryOutcome, IndicativeLevel } from '@plumbline/dissemination';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { writeWhole } from '../files';
import { date, examples, knownAtOption, type ReadOptions } from '../options';
import { printList } from '../output/list';
import { complain, say } from '../output/messages';

export function addFiles(program: Command): void {
  program
    .command('files')
    .summary("write a day's subscriber files")
    .description(
      'Writes the subscriber files of one published day, and lists them. After a restatement, they are the new version, with a notice.',
    )
    .argument('<index>', "the index's id")
    .requiredOption('--date <date>', 'the index day', date)
    .requiredOption('--out <folder>', 'where to write them')
    .addOption(knownAtOption())
    .addHelpText('after', examples('files IIBBLP --date 2025-12-31 --out files'))
    .action(
      async (
        index: string,
        { date: day, out, knownAt }: ReadOptions & { date: string; out: string },
        command: Command,
      ) => {
        const { files, version } = await withClient(command, (client) =>
          client.get<DayFiles>(`indexes/${encodeURIComponent(index)}/files/${day}`, { knownAt }),
        );
        for (const { name, text } of files) await writeWhole(join(out, basename(name)), text);
        printList(
          command,
          files.map(({ name }) => ({ name, version })),
          ['name', 'version'],
        );
      },
    );
}

export function addDeliver(program: Command): void {
  program
    .command('deliver')
    .summary('send subscriber files to their destinations')
    .description(
      'Sends each destination in destinations.json the files that it does not hold yet. A server does this by itself.',
    )
    .action(async (_: object, command: Command) => {
      const { destinations } = await withClient(command, (client) =>
        client.command<{ destinations: DeliveryOutcome[] }>('deliveries'),
      );
      printList(command, destinations, ['destination', 'files', 'failure']);
      if (destinations.length === 0) say("The data folder's destinations.json names no destination.");
      for (const { destination, failure } of destinations)
        if (failure) complain(`Delivery to ${destination} failed: ${failure}`);
    });
}

export function addIndicative(program: Command): void {
  program
    .command('indicative')
    .summary('show the indicative intraday level')
    .description(
      'Shows the level that the newest ticks give for the next index day. It is not official, and is never restated.',
    )
    .argument('<ticker>', 'the ticker')
    .addOption(knownAtOption())
    .action(async (ticker: string, options: ReadOptions, command: Command) => {
      const { indicative } = await withClient(command, (client) =>
        client.get<{ indicative?: IndicativeLevel }>(`indicative-levels/${encodeURIComponent(ticker)}`, { ...options }),
      );
      printList(command, indicative ? [indicative] : [], ['date', 'ticker', 'level', 'status', 'time', 'position']);
      if (!indicative) say(`No tick is recorded for the next index day of ${ticker}.`);
    });
}
