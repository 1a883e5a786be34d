import { sourceAt } from '@plumbline/books';
import type { Reconciliation, RecordedReconciliation } from '@plumbline/governance';
import type { Command } from 'commander';
import { formOf } from '../client';
import { withClient } from '../connect';
import { withMapOptions } from '../mapping-options';
import { date, examples, globalsOf, knownAtOption, withReadingOptions } from '../options';
import { printJson, printList } from '../output/list';
import { EXIT, say } from '../output/messages';
import { reconciliationSentences } from '../output/reconciliation';

interface ReconcileOptions {
  readonly weights?: string;
  readonly record?: boolean;
}

export function addReconcile(program: Command): void {
  withMapOptions(withReadingOptions(program.command('reconcile')))
    .summary("compare published levels with an outside file's")
    .description(
      "Compares a ticker's published levels with those of a calculation agent, and lists the breaks. It ends with status 1 if there is one.",
    )
    .argument('<ticker>', 'the ticker')
    .argument('<file>', 'the outside levels, in any layout that `import` reads')
    .option('--tolerance-bp <number>', 'the largest difference that is no break (default: one unit of the last place)')
    .option('--series <name>', "the file's name for the ticker, if it has several series")
    .option('--column <name>', 'the column of levels, if it is not the usual one')
    .option('--from <date>', 'the first date', date)
    .option('--to <date>', 'the last date', date)
    .option('--weights <file>', 'constituents to compare too, with or without weights')
    .option('--date <date>', 'the close that they are of (default: the last day compared)', date)
    .option('--weight-tolerance-bp <number>', 'the largest difference in a weight that is no break (default: 1)')
    .option('--record', 'record the outcome, which extracts then include')
    .addHelpText('after', examples('reconcile NXQR40 agent.csv --tolerance-bp 0.5 --record'))
    .action(async (ticker: string, file: string, { weights, ...options }: ReconcileOptions, command: Command) => {
      const form = await formOf({ file: [sourceAt(file)], weights: weights === undefined ? [] : [sourceAt(weights)] });
      const outcome = await withClient(command, (client) =>
        client.command<Reconciliation>(`levels/${encodeURIComponent(ticker)}/reconciliations`, form, options),
      );
      if (globalsOf(command).json) printJson(outcome);
      else printList(command, outcome.breaks, ['date', 'ticker', 'ours', 'theirs', 'differenceBp']);
      for (const sentence of reconciliationSentences(outcome)) say(sentence);
      if (options.record) say('The outcome is recorded.');
      if (outcome.counts.breaks + outcome.counts.weightBreaks > 0) process.exitCode = EXIT.refused;
    });
}

export function addReconciliations(program: Command): void {
  program
    .command('reconciliations')
    .summary('list the recorded reconciliations')
    .description('Lists the reconciliations that were recorded, oldest first. --json has their breaks.')
    .option('--index <id>', 'only those of this index')
    .addOption(knownAtOption())
    .addHelpText('after', examples('reconciliations --index NXQR40'))
    .action(async (options: object, command: Command) => {
      const recorded = await withClient(command, (client) =>
        client.list<RecordedReconciliation>('reconciliations', { ...options }),
      );
      if (globalsOf(command).json) printJson(recorded);
      else {
        const rows = recorded.map((each) => ({ ...each, ...each.counts }));
        printList(command, rows, [
          'time',
          'ticker',
          'file',
          'from',
          'to',
          'compared',
          'breaks',
          'weightBreaks',
          'actor',
          'position',
        ]);
      }
    });
}
