import type { Factsheet, PeriodStatistics } from '@plumbline/engine';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { factsheetPage } from '../factsheet/page';
import { writeWhole } from '../files';
import { date, examples, knownAtOption, type PeriodOptions } from '../options';
import { printList } from '../output/list';
import { say } from '../output/messages';

export function addStatistics(program: Command): void {
  withPeriod(program.command('statistics'))
    .summary("list a ticker's returns, volatility, drawdown and turnover")
    .description(
      "Lists a ticker's figures, as fractions, for the usual periods up to its last level, for each calendar year, and for the whole range.",
    )
    .addHelpText('after', examples('statistics NXQR40 --from 2024-01-01'))
    .action(async (ticker: string, options: PeriodOptions, command: Command) => {
      const { items } = await withClient(command, (client) =>
        client.get<{ items: PeriodStatistics[] }>(`statistics/${encodeURIComponent(ticker)}`, { ...options }),
      );
      printList(command, items, [
        'period',
        'return',
        'volatility',
        'maxDrawdown',
        'annualisedReturn',
        'turnover',
        'from',
        'to',
      ]);
    });
}

export function addFactsheet(program: Command): void {
  withPeriod(program.command('factsheet'))
    .summary('write a page about a ticker, to print or send')
    .description(
      'Writes one self-contained HTML page, with a chart, the statistics, and the largest holdings and sectors. Back-tested history is marked apart from live.',
    )
    .requiredOption('--out <file>', 'where to write it')
    .addHelpText('after', examples('factsheet IIBBLP --out IIBBLP.html'))
    .action(async (ticker: string, { out, ...period }: PeriodOptions & { out: string }, command: Command) => {
      const sheet = await withClient(command, (client) =>
        client.get<Factsheet & { knownAt: number }>(`factsheets/${encodeURIComponent(ticker)}`, { ...period }),
      );
      await writeWhole(out, factsheetPage(sheet, sheet.knownAt));
      say(`Wrote the factsheet of ${sheet.ticker} to ${out}`);
    });
}

function withPeriod(command: Command): Command {
  return command
    .argument('<ticker>', 'the ticker')
    .option('--from <date>', 'the first date', date)
    .option('--to <date>', 'the last date', date)
    .addOption(knownAtOption());
}
