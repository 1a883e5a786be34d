import type { Command } from 'commander';
import { withClient } from '../connect';
import { date, examples, globalsOf, knownAtOption, type ReadOptions } from '../options';
import { type Explanation, explanationLines } from '../output/explanation';
import { printJson, printLines } from '../output/list';
import { levelPath } from './levels';

export function addExplain(program: Command): void {
  program
    .command('explain')
    .summary('show why a level is what it is')
    .description(
      "Shows a level's formulas with that day's numbers: each input and who recorded it, each intermediate value, each limit and each flag. It also names any correction that awaits a vote or was declined.",
    )
    .argument('<ticker>', 'the ticker')
    .argument('<date>', 'the index day', date)
    .option('--id <security>', 'show, rule by rule, why that security is in or out and what set its weight')
    .addOption(knownAtOption())
    .addHelpText('after', examples('explain NXQR40 2025-03-07', 'explain IIBBLP 2025-03-07 --id UK007'))
    .action(async (ticker: string, day: string, options: ReadOptions, command: Command) => {
      const explanation = await withClient(command, (client) =>
        client.get<Explanation>(`${levelPath(ticker, day)}/explanation`, { ...options }),
      );
      if (globalsOf(command).json) printJson(explanation);
      else printLines(explanationLines(explanation));
    });
}
