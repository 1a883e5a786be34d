import { FILE_KINDS } from '@plumbline/books';
import { type Command, Option } from 'commander';

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** For any one file whose columns are not the usual ones. */
export function withMapOptions(command: Command): Command {
  return command
    .option('--map <field=column>', "a field's column, or field:=value for a constant; may be repeated", repeated)
    .option('--where <column=value>', 'read only the rows that have this value; may be repeated', repeated);
}

/** All that says what a vendor's file holds. */
export function withVendorOptions(command: Command): Command {
  command
    .option('--series <name>', "the name for a vendor's series, or the security of its events")
    .option('--column <name>', "a vendor's column, if it is not the usual close")
    .option('--all-columns', "take each of a vendor's value columns as a series, named by its heading")
    .option('--ticks', "a vendor's rows are intraday values");
  return withMapOptions(command).addOption(
    new Option('--kind <kind>', 'what the rows are to become, if their fields leave that open').choices(FILE_KINDS),
  );
}
