import type { DisruptionView } from '@plumbline/market-data';
import { DISRUPTION_KINDS } from '@plumbline/methodologies';
import { Argument, type Command } from 'commander';
import { withClient } from '../connect';
import { date, knownAtOption, type ReadOptions, reasonOption } from '../options';
import { printList } from '../output/list';

const ACTIONS = [
  {
    name: 'declare',
    path: 'disruptions',
    description: 'Declares a disruption, which lasts until it is ended.',
    day: 'its first day',
  },
  { name: 'end', path: 'disruptions/endings', description: 'Ends an ongoing disruption.', day: 'its last day' },
];

export function addDisruptions(program: Command): void {
  const disruptions = program.command('disruptions').summary('declare, end and list market disruptions');
  for (const { name, path, description, day } of ACTIONS) {
    disruptions
      .command(name)
      .description(description)
      .argument('<series>', 'the series that is disrupted')
      .addArgument(new Argument('<kind>', 'the kind of disruption').choices(DISRUPTION_KINDS))
      .requiredOption('--date <date>', day, date)
      .addOption(reasonOption('what happened'))
      .action(async (series: string, kind: string, options: object, command: Command) => {
        print(command, [
          await withClient(command, (client) => client.command<DisruptionView>(path, { series, kind, ...options })),
        ]);
      });
  }
  disruptions
    .command('list', { isDefault: true })
    .description('Lists the disruptions, oldest first.')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      print(command, await withClient(command, (client) => client.list<DisruptionView>('disruptions', { ...options })));
    });
}

function print(command: Command, disruptions: readonly DisruptionView[]): void {
  printList(command, disruptions, ['date', 'series', 'kind', 'until', 'reason', 'position']);
}
