import type { IsoKeyDates, RebalanceView, RecordedDivisorChange } from '@plumbline/indexes';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { date, examples, knownAtOption, type PeriodOptions, type ReadOptions, wholeNumber } from '../options';
import { printList } from '../output/list';
import { say } from '../output/messages';

export function indexPath(index: string, rest: string): string {
  return `indexes/${encodeURIComponent(index)}/${rest}`;
}

export function addRebalances(program: Command): void {
  program
    .command('rebalances')
    .summary("list an index's target weights at each rebalance")
    .description('Lists the target weights of each full rebalance that has taken effect, under its effective date.')
    .argument('<index>', 'an id or a ticker')
    .option('--pro-forma', 'list what has been decided and has yet to take effect')
    .option('--summary', 'one row for each decision, maintenance too, with its additions, deletions and turnover')
    .option('--from <date>', 'the first effective date', date)
    .option('--to <date>', 'the last effective date', date)
    .addOption(knownAtOption())
    .addHelpText('after', examples('rebalances IIBBLP --summary', 'rebalances BSCB --pro-forma'))
    .action(
      async (
        index: string,
        { proForma, summary, ...period }: PeriodOptions & { proForma?: boolean; summary?: boolean },
        command: Command,
      ) => {
        const status = proForma ? 'pro-forma' : summary ? undefined : 'effective';
        const all = await withClient(command, (client) =>
          client.list<RebalanceView>(indexPath(index, 'rebalances'), { ...period, status }),
        );
        if (summary) {
          printList(command, all, [
            'date',
            'ticker',
            'kind',
            'status',
            'reference',
            'turnover',
            'additions',
            'deletions',
            'unpriced',
          ]);
          return;
        }
        const listed = all.filter(({ kind }) => proForma === true || kind !== 'maintenance');
        const rows = listed.flatMap(({ date: day, ticker, targets }) =>
          targets.map((target) => ({ date: day, ticker, ...target })),
        );
        printList(command, rows, ['date', 'ticker', 'id', 'weight']);
        for (const { ticker, reference, unpriced } of proForma ? all : []) {
          if (unpriced.length > 0)
            say(`Left out of ${ticker} only for want of a price on ${reference}: ${unpriced.join(', ')}`);
        }
      },
    );
}

export function addKeyDates(program: Command): void {
  program
    .command('key-dates')
    .summary("list an index's key dates for a year")
    .description(
      "Lists the reference, announcement, pro-forma and effective dates of a year's updates, by the rulebook's table and with the committee's moves.",
    )
    .argument('<index>', 'an id or a ticker')
    .option('--year <year>', 'the year', wholeNumber(1801, 2199), new Date().getUTCFullYear())
    .addOption(knownAtOption())
    .addHelpText('after', examples('key-dates IIBBLP --year 2027'))
    .action(async (index: string, options: ReadOptions & { year: number }, command: Command) => {
      const dates = await withClient(command, (client) =>
        client.list<IsoKeyDates>(indexPath(index, 'key-dates'), { ...options }),
      );
      printList(command, dates, ['kind', 'reference', 'announcement', 'proForma', 'effective']);
    });
}

export function addDivisors(program: Command): void {
  program
    .command('divisors')
    .summary("list each change of an index's divisor")
    .description("Lists each change of an equity index's divisor, with its cause.")
    .argument('<index>', 'an id or a ticker')
    .addOption(knownAtOption())
    .action(async (index: string, options: ReadOptions, command: Command) => {
      const changes = await withClient(command, (client) =>
        client.list<RecordedDivisorChange>(indexPath(index, 'divisor-changes'), { ...options }),
      );
      printList(command, changes, ['date', 'cause', 'id', 'before', 'after', 'eventPosition']);
    });
}
