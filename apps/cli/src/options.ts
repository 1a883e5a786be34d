import { DATE_ORDERS, DECIMAL_MARKS, FRACTIONS } from '@plumbline/books';
import { parseDay, parseInstant } from '@plumbline/calendar';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { repeated } from './mapping-options';

export interface GlobalOptions {
  readonly data?: string;
  readonly json?: boolean;
}

export interface ReadOptions {
  readonly knownAt?: string;
}

export interface PeriodOptions extends ReadOptions {
  readonly from?: string;
  readonly to?: string;
}

export function globalsOf(command: Command): GlobalOptions {
  return command.optsWithGlobals<GlobalOptions>();
}

export function date(text: string): string {
  if (parseDay(text) === undefined) throw new InvalidArgumentError('It must be a real date, written as YYYY-MM-DD.');
  return text;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function moment(text: string): string {
  if (/^(\d+|now)$/.test(text) || parseInstant(text) !== undefined) return text;
  throw new InvalidArgumentError(
    'It must be a log position, or an instant with its zone, such as 2025-03-07T17:00:00Z, or `now`.',
  );
}

export function knownAtOption(): Option {
  return new Option('--known-at <position|instant>', 'answer as known at that moment').argParser(moment);
}

export function seenOption(description: string): Option {
  return new Option('--seen <position>', description).argParser(wholeNumber(0, Number.MAX_SAFE_INTEGER));
}

export function reasonOption(description: string = 'why'): Option {
  return new Option('--reason <text>', description).makeOptionMandatory();
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  plumbline ${line}`).join('\n')}`;
}

export function withPriceCheckOptions(command: Command): Command {
  return command
    .option('--insist', 'take a split or a dividend that the prices contradict')
    .option('--strict', 'fail on a large move that no event explains');
}

/** For what a file may leave ambiguous. */
export function withReadingOptions(command: Command): Command {
  return command
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2024').choices(DATE_ORDERS))
    .addOption(new Option('--decimal <mark>', 'for numbers such as 1,234').choices(DECIMAL_MARKS))
    .addOption(new Option('--fractions <parts>', "for prices such as 108'165").choices(FRACTIONS))
    .option('--zone <name>', "the market's time zone, such as America/New_York, for local times and time stamps")
    .option('--sheet <name>', "a spreadsheet's sheet")
    .option('--ignore <heading>', 'a column to pass over; may be repeated', repeated)
    .option('--distinct-names', 'take names that differ only by letter case or spacing for different series');
}
