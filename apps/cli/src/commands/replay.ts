import type { Difference, UnappliedCorrection, Use } from '@plumbline/audit';
import { type Command, Option } from 'commander';
import { withClient } from '../connect';
import { date, examples, globalsOf, knownAtOption, moment, type ReadOptions, wholeNumber } from '../options';
import { correctionLines } from '../output/corrections';
import { type ColumnOf, printJson, printList } from '../output/list';
import { say } from '../output/messages';

/** A server of an earlier release gives neither. */
interface Comparison {
  readonly since?: number;
  readonly unappliedCorrections?: readonly UnappliedCorrection[];
}

type DiffRow = Omit<Difference, 'inputs'> & Record<'series' | 'inputDate' | 'oldValue' | 'newValue', string[]>;

const DIFF_COLUMNS: readonly ColumnOf<DiffRow>[] = [
  ...(['date', 'ticker', 'id', 'before', 'after', 'changeBp', 'causeBp', 'position', 'cause'] as const),
  ...(['series', 'inputDate', 'oldValue', 'newValue', 'inputCount', 'proposal', 'approvedBy'] as const),
];

export function addDiff(program: Command): void {
  const between = new Option(
    '--between <moments...>',
    'two positions or instants, the earlier first; `now` is the present',
  )
    .argParser((text, earlier: readonly string[] | undefined) => [...(earlier ?? []), moment(text)])
    .makeOptionMandatory();
  program
    .command('diff')
    .summary('show what differs between two moments, and why')
    .description(
      'Lists the levels and weights that differ between two moments, with one row for each correction or decision behind each. ' +
        "A figure's cause_bp add up to its change_bp. A row with an id is a weight. Corrections that await a vote or were declined are named on standard error.",
    )
    .argument('<ticker>', 'the ticker')
    .addOption(between)
    .option('--date <date>', 'compare weights at this close; by default, the last that both moments have', date)
    .addHelpText('after', examples('diff NXQR40 --between 120 164', 'diff NXQR40 --between 2025-03-07T17:00:00Z now'))
    .action(async (ticker: string, options: { between: readonly string[]; date?: string }, command: Command) => {
      const [since, knownAt] = options.between;
      if (options.between.length !== 2) command.error('error: --between takes two moments');
      const answer = await withClient(command, (client) =>
        client.wholeList<Difference, Comparison>('differences', { ticker, since, knownAt, date: options.date }),
      );
      const { items, unappliedCorrections = [] } = answer;
      say(`Between positions ${answer.since ?? since ?? ''} and ${answer.knownAt}.`);
      if (globalsOf(command).json) printJson(items);
      else printList(command, items.map(withInputColumns), DIFF_COLUMNS);
      if (items.length === 0) say(`Nothing that ${ticker} has published differs.`);
      unappliedCorrections.flatMap(correctionLines).forEach(say);
    });
}

/** Where a cause changed several inputs, each of these cells lists them in the same order. */
function withInputColumns({ inputs = [], ...difference }: Difference): DiffRow {
  return {
    ...difference,
    series: inputs.map(({ name }) => name),
    inputDate: inputs.map((input) => input.date),
    oldValue: inputs.map(({ before = '' }) => before),
    newValue: inputs.map(({ after = '' }) => after),
  };
}

export function addUses(program: Command): void {
  program
    .command('uses')
    .summary('list the published levels that used an input')
    .description(
      "Lists the published levels, replaced ones too, that used one day's value of a series or anything of one import.",
    )
    .argument('[series]', "a series, or a parent index's ticker")
    .argument('[date]', 'the date of its value', date)
    .option('--event <position>', 'an import, in place of a series and a date', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .addOption(knownAtOption())
    .addHelpText('after', examples('uses QQQ 2025-03-07', 'uses --event 12'))
    .action(
      async (
        series: string | undefined,
        day: string | undefined,
        options: ReadOptions & { event?: number },
        command: Command,
      ) => {
        if (options.event ? series !== undefined : day === undefined)
          command.error('error: name either a series and a date, or --event');
        const rows = await withClient(command, (client) => client.list<Use>('uses', { series, date: day, ...options }));
        printList(command, rows, [
          'date',
          'ticker',
          'level',
          'how',
          'value',
          'inputPosition',
          'position',
          'replacedAt',
        ]);
      },
    );
}
