import type { LevelView, WeightView } from '@plumbline/indexes';
import { type Command, Option } from 'commander';
import { withClient } from '../connect';
import { date, examples, knownAtOption, type PeriodOptions, type ReadOptions } from '../options';
import { printList } from '../output/list';

export function addLevels(program: Command): void {
  program
    .command('levels')
    .summary('list published levels')
    .description('Lists published levels, by ticker and then by date, with their status and flags.')
    .argument('[ticker...]', 'default: all')
    .option('--from <date>', 'the first date', date)
    .option('--to <date>', 'the last date', date)
    .addOption(
      new Option('--as <version>', 'which figure to give for a restated day').choices(['current', 'first-published']),
    )
    .addOption(knownAtOption())
    .addHelpText(
      'after',
      examples('levels NXQR40 --from 2025-01-01', 'levels --known-at 2025-03-07T17:00:00Z > levels.csv'),
    )
    .action(async (ticker: string[], options: PeriodOptions & { as?: string }, command: Command) => {
      const levels = await withClient(command, (client) => client.list<LevelView>('levels', { ticker, ...options }));
      printList(command, levels, ['date', 'ticker', 'level', 'status', 'flags', 'position', 'inputsAt']);
    });
}

export function addWeights(program: Command): void {
  program
    .command('weights')
    .summary("list the weights at a day's close")
    .description(
      "Lists the holdings that an index takes from a day's close into the next day. Cash has the id CASH, and is negative under leverage.",
    )
    .argument('<ticker>', 'the ticker')
    .requiredOption('--date <date>', 'the index day', date)
    .addOption(knownAtOption())
    .addHelpText('after', examples('weights NXQR40 --date 2025-03-07'))
    .action(async (ticker: string, { date: day, knownAt }: ReadOptions & { date: string }, command: Command) => {
      const weights = await withClient(command, (client) =>
        client.list<WeightView>(`${levelPath(ticker, day)}/weights`, { knownAt }),
      );
      printList(command, weights, ['date', 'ticker', 'id', 'weight', 'units', 'price']);
    });
}

export function levelPath(ticker: string, day: string): string {
  return `levels/${encodeURIComponent(ticker)}/${day}`;
}
