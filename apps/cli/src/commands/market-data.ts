import { listBook, sourceAt } from '@plumbline/books';
import type { ProposalSummary } from '@plumbline/governance';
import type { BookReport, DefinitionOutcome } from '@plumbline/indexes';
import type { FileReport, ObservationView, ReversalOptions, ReversalReport } from '@plumbline/market-data';
import type { Command } from 'commander';
import { type Client, formOf } from '../client';
import { withClient } from '../connect';
import { withVendorOptions } from '../mapping-options';
import {
  date,
  examples,
  globalsOf,
  knownAtOption,
  type PeriodOptions,
  reasonOption,
  wholeNumber,
  withPriceCheckOptions,
  withReadingOptions,
} from '../options';
import { printJson, printList } from '../output/list';
import { say } from '../output/messages';
import { readingLines } from '../output/reading';
import { sayWarnings } from '../output/warnings';

interface ImportOptions {
  readonly reason?: string;
  readonly source?: string;
  readonly dryRun?: boolean;
}

function withImportOptions(command: Command): Command {
  return withPriceCheckOptions(withReadingOptions(command))
    .option('--reason <text>', 'why recorded values are being corrected')
    .option('--source <name>', "who the data came from (default: the file's name)")
    .option('--dry-run', 'report what would be stored, and store nothing');
}

/** Sends the files, and tells of each restatement that is open afterwards. */
async function recording<Report extends { files: FileReport[] }>(
  client: Client,
  path: string,
  form: FormData,
  options: ImportOptions,
): Promise<Report> {
  const report = await client.command<Report>(path, form, { ...options });
  sayWarnings(
    report.files.flatMap(({ warnings = [] }) => warnings),
    report.files.reduce((total, { warningCount = 0 }) => total + warningCount, 0),
    '--json lists the first hundred of each file',
  );
  await tellOfRestatements(client, report.files);
  return report;
}

async function tellOfRestatements(client: Client, files: readonly FileReport[]): Promise<void> {
  if (!files.some(({ position }) => position)) return;
  const open = await client.list<ProposalSummary>('proposals', { open: true });
  for (const { id, index } of open.filter(({ kind }) => kind === 'restatement'))
    say(`The restatement ${id} of ${index} is before the committee.`);
}

function printFiles(command: Command, files: readonly FileReport[], { dryRun, reason }: ImportOptions): void {
  if (dryRun && !globalsOf(command).json) files.flatMap(readingLines).forEach(say);
  printList(command, files, [
    'file',
    'kind',
    'from',
    'to',
    'added',
    'corrected',
    'unchanged',
    'skipped',
    'position',
    'reading',
  ]);
  if (!dryRun) return;
  const needsReason = !reason && files.some(({ corrected }) => corrected > 0);
  say(`This was a dry run: nothing was stored.${needsReason ? ' The corrections will need --reason.' : ''}`);
}

export function addImport(program: Command): void {
  withImportOptions(withVendorOptions(program.command('import')))
    .summary('record data files')
    .description(
      "Records data files, all or none. A file's kind is told by its header. A value that differs from the recorded one is a correction, and needs --reason.",
    )
    .argument('<file...>', "files in the book layouts, or a vendor's: text, gzip, .xlsx or .xls")
    .option('--mapping <name>', 'a saved mapping, which the other options amend')
    .addHelpText(
      'after',
      examples(
        'import download.csv --series QQQ --dry-run',
        'import closes.csv --source Exchange',
        'import dump.csv --map series=PERMNO --column PRC',
        'import holdings.csv --mapping fund --map date:=2025-03-07',
        'import fix.csv --reason "The exchange corrected its close"',
      ),
    )
    .action(async (paths: string[], options: ImportOptions, command: Command) => {
      const form = await formOf({ file: paths.map(sourceAt) });
      const { files } = await withClient(command, (client) =>
        recording<{ files: FileReport[] }>(client, 'imports', form, options),
      );
      printFiles(command, files, options);
    });
}

export function addReverse(program: Command): void {
  program
    .command('reverse')
    .summary('undo an import')
    .description(
      'Undoes an import by a new one, which restores what each row replaced and cancels what it added. Published levels change only if the committee approves a restatement.',
    )
    .argument('<position>', "the position of any of the import's files", wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .addOption(reasonOption('why the import is undone'))
    .option('--skip-changed', 'leave alone the rows that have been changed again since')
    .option('--only-file', 'undo that one file, and not the others that were imported with it')
    .option('--dry-run', 'report what would be stored, and store nothing')
    .addHelpText('after', examples('log --type FileImported', 'reverse 42 --reason "Last week\'s file" --dry-run'))
    .action(async (position: number, options: ReversalOptions, command: Command) => {
      const files = await withClient(command, async (client) => {
        const answer = await client.command<{ files: ReversalReport[] }>(`imports/${position}/reversal`, options);
        await tellOfRestatements(client, answer.files);
        return answer.files;
      });
      for (const { corrections = [], changedSince } of files) {
        for (const correction of corrections) say(correction);
        for (const row of changedSince) say(`Left alone: ${row}.`);
      }
      printList(command, files, [
        'file',
        'kind',
        'from',
        'to',
        'corrected',
        'unchanged',
        'skipped',
        'position',
        'reverses',
      ]);
      if (options.dryRun) say('This was a dry run: nothing was stored.');
    });
}

export function addLoad(program: Command): void {
  withImportOptions(program.command('load'))
    .summary("import a book's data and define its indexes")
    .description(
      "Imports a book's data and defines its indexes. A fault in any file stores nothing, and loading it again changes nothing.",
    )
    .argument('<book>', 'a folder of data files, with definitions under indexes/')
    .addHelpText('after', examples('load my-book'))
    .action(async (book: string, options: ImportOptions, command: Command) => {
      const { data, definitions } = await listBook(book);
      const form = await formOf({ file: data, definition: definitions });
      const report = await withClient(command, (client) => recording<BookReport>(client, 'books', form, options));
      if (globalsOf(command).json) {
        printJson(report);
        return;
      }
      for (const { index, status, version } of report.indexes) say(`${index}: ${status}, version ${version}`);
      printFiles(command, report.files, options);
    });
}

export function addDefine(program: Command): void {
  program
    .command('define')
    .summary('define an index')
    .description('Defines an index. A definition can be replaced until the index has published.')
    .argument('<file...>', 'definitions, as JSON; docs/examples has some to copy')
    .addHelpText('after', examples('define docs/examples/NXQR40.json'))
    .action(async (paths: string[], _: object, command: Command) => {
      const form = await formOf({ definition: paths.map(sourceAt) });
      const { indexes } = await withClient(command, (client) =>
        client.command<{ indexes: DefinitionOutcome[] }>('indexes', form),
      );
      printList(command, indexes, ['index', 'version', 'status']);
    });
}

export function addObservations(program: Command): void {
  program
    .command('observations')
    .summary("list a series' values")
    .description("Lists a series' values, oldest first, each with its source, person and log position.")
    .argument('<series>', "the series' name")
    .option('--history', 'list the values that were replaced or set aside, and the cancellations too')
    .option('--from <date>', 'the first date', date)
    .option('--to <date>', 'the last date', date)
    .addOption(knownAtOption())
    .addHelpText('after', examples('observations SPTR --from 2019-07-01 --to 2019-07-05 --history'))
    .action(async (series: string, options: PeriodOptions & { history?: boolean }, command: Command) => {
      const values = await withClient(command, (client) =>
        client.list<ObservationView>('observations', { series, ...options }),
      );
      printList(command, values, [
        'date',
        'series',
        'value',
        'status',
        'position',
        'source',
        'actor',
        'time',
        'reason',
        'quality',
      ]);
    });
}
