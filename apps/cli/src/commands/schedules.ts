import { parseTimeOfDay } from '@plumbline/calendar';
import type { SignOff } from '@plumbline/governance';
import { type Command, InvalidArgumentError } from 'commander';
import { withClient } from '../connect';
import { examples, knownAtOption, type ReadOptions, reasonOption } from '../options';
import { printList } from '../output/list';

export function addSchedules(program: Command): void {
  const schedules = program.command('schedules').summary('publish each day under a standing sign-off');
  schedules
    .command('add')
    .description(
      'Gives a standing sign-off: from this time of each day, a server or a worker publishes that day in your name.',
    )
    .argument('[index...]', 'ids or tickers (default: all, and those defined later)')
    .requiredOption('--at <time>', 'the time of day, as HH:MM', timeOfDay)
    .requiredOption('--zone <name>', 'its time zone, such as America/New_York')
    .addOption(reasonOption())
    .addHelpText('after', examples('schedules add NXQR40 --at 18:30 --zone America/New_York --reason "End of day"'))
    .action(async (names: string[], options: object, command: Command) => {
      const body = { ...options, indexes: names.length > 0 ? names : undefined };
      print(command, [await withClient(command, (client) => client.command<SignOff>('schedules', body))]);
    });
  schedules
    .command('end')
    .description('Ends a standing sign-off.')
    .argument('<id>', 'its id')
    .addOption(reasonOption())
    .action(async (id: string, options: object, command: Command) => {
      const path = `schedules/${encodeURIComponent(id)}/ending`;
      print(command, [await withClient(command, (client) => client.command<SignOff>(path, options))]);
    });
  schedules
    .command('list', { isDefault: true })
    .description('Lists the standing sign-offs, oldest first.')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      print(command, await withClient(command, (client) => client.list<SignOff>('schedules', { ...options })));
    });
}

function timeOfDay(text: string): string {
  const time = text.padStart(5, '0');
  if (time.length === 'HH:MM'.length && parseTimeOfDay(time) !== undefined) return time;
  throw new InvalidArgumentError('It must be a time from 00:00 to 23:59.');
}

function print(command: Command, signOffs: readonly SignOff[]): void {
  printList(command, signOffs, ['id', 'status', 'at', 'zone', 'indexes', 'operator', 'reason', 'position']);
}
