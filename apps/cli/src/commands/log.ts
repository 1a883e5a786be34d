import type { EventView } from '@plumbline/audit';
import type { RebuildReport } from '@plumbline/indexes';
import { counted } from '@plumbline/refusal';
import { type Command, Option } from 'commander';
import { withClient } from '../connect';
import { date, examples, globalsOf, knownAtOption, type PeriodOptions, wholeNumber } from '../options';
import { printJson, printLines, printList } from '../output/list';
import { complain, say } from '../output/messages';

interface LogOptions extends PeriodOptions {
  readonly index?: string;
  readonly stream?: string;
  readonly actor?: string;
  readonly type?: string;
  readonly head?: boolean;
  readonly event?: number;
}

const FILTERS = ['index', 'stream', 'actor', 'type', 'from', 'to'];

export function addLog(program: Command): void {
  program
    .command('log')
    .summary('list the audit trail')
    .description('Lists the audit trail, oldest first: each event with its person, time and cause.')
    .option('--index <id>', 'only events about this index')
    .option('--stream <name>', 'only this stream')
    .option('--actor <name>', "only this person's events")
    .option('--type <name>', 'only this kind of event, such as VoteCast')
    .option('--from <date>', 'only events recorded on or after this date, in UTC', date)
    .option('--to <date>', 'only events recorded on or before this date', date)
    .addOption(new Option('--head', 'print the last position alone').conflicts(FILTERS))
    .addOption(
      new Option('--event <position>', 'print one whole event, as JSON')
        .argParser(wholeNumber(1, Number.MAX_SAFE_INTEGER))
        .conflicts([...FILTERS, 'head', 'knownAt']),
    )
    .addOption(knownAtOption())
    .addHelpText('after', examples('log --index NXQR40', 'log --head', 'log --event 12'))
    .action(async ({ head, event, ...filter }: LogOptions, command: Command) => {
      if (event) printJson(await withClient(command, (client) => client.get(`events/${event}`)));
      else if (head) {
        const { position } = await withClient(command, (client) =>
          client.get<{ position: number }>('events/head', filter),
        );
        printLines([String(position)]);
      } else {
        const events = await withClient(command, (client) => client.list<EventView>('events', filter));
        printList(command, events, [
          'position',
          'time',
          'actor',
          'command',
          'type',
          'stream',
          'causedBy',
          'commandId',
          'sentence',
        ]);
      }
    });
}

export function addRebuild(program: Command): void {
  program
    .command('rebuild')
    .summary('rebuild every projection from the log')
    .description(
      'Drops and rebuilds every projection, then recalculates every published level from its pinned inputs. It adds no event.',
    )
    .action(async (_: object, command: Command) => {
      const report = await withClient(command, (client) => client.command<RebuildReport>('rebuilds'));
      if (globalsOf(command).json) printJson(report);
      say(
        `Rebuilt the projections from ${counted(report.position, 'event')}, and recalculated ${counted(report.indexes, 'index', 'indexes')}.`,
      );
      report.differences.forEach(complain);
    });
}
