import type { Issuance, IssuedExtract } from '@plumbline/audit';
import type { Statement } from '@plumbline/extracts';
import { type Command, Option } from 'commander';
import type { Parameters } from '../client';
import { withClient } from '../connect';
import { writeWhole } from '../files';
import { date, examples, globalsOf, knownAtOption, type PeriodOptions, type ReadOptions } from '../options';
import { printJson, printLines, printList } from '../output/list';
import { printable, say, showProgress } from '../output/messages';

export function addExtract(program: Command): void {
  program
    .command('extract')
    .summary("write an index's Article 8 records, as a signed ZIP file")
    .description(
      'Makes a signed extract, which `plumbline verify FILE` checks offline. With --issue-to, prints its id.',
    )
    .argument('<index>', "the index's id")
    .requiredOption('--from <date>', 'the first date', date)
    .requiredOption('--to <date>', 'the last date', date)
    .option('--out <file>', 'the ZIP file to write')
    .option('--from-base', "recalculate from the base date, and not from the period's opening state")
    .addOption(new Option('--issue-to <regulator>', 'keep it for this regulator to download').conflicts('knownAt'))
    .addOption(knownAtOption())
    .addHelpText('after', examples('extract NXQR40 --from 2025-01-01 --to 2025-12-31 --out nxqr40.zip'))
    .action(
      async (
        index: string,
        { out, issueTo, ...period }: PeriodOptions & { out?: string; issueTo?: string; fromBase?: boolean },
        command: Command,
      ) => {
        const path = `indexes/${encodeURIComponent(index)}/extract`;
        if (issueTo !== undefined) {
          const issued = await withClient(command, (client) =>
            client.command<Issuance>(`${path}s`, { ...period, regulator: issueTo }),
          );
          issued.warnings?.forEach(say);
          if (globalsOf(command).json) printJson(issued);
          else printLines([issued.id]);
          if (out !== undefined) await download(command, `extracts/${encodeURIComponent(issued.id)}`, {}, out);
        } else if (out !== undefined) await download(command, path, period, out);
        else command.error('error: give --out, --issue-to or both');
      },
    );

  program
    .command('extracts')
    .summary('list issued extracts, or download one')
    .description(
      'Lists the extracts that were issued. A regulator sees its own. With an id, downloads that one, which is recorded.',
    )
    .argument('[id]', "an extract's id")
    .option('--out <file>', 'the ZIP file to write; by default, ID.zip')
    .addOption(knownAtOption())
    .action(async (id: string | undefined, { out, knownAt }: ReadOptions & { out?: string }, command: Command) => {
      if (id !== undefined) return download(command, `extracts/${encodeURIComponent(id)}`, {}, out ?? `${id}.zip`);
      const all = await withClient(command, (client) => client.list<IssuedExtract>('extracts', { knownAt }));
      printList(command, all, ['id', 'index', 'from', 'to', 'regulator', 'issuedBy', 'time', 'downloads', 'sha256']);
    });
}

async function download(command: Command, path: string, parameters: Parameters, out: string): Promise<void> {
  const { content, about } = await withClient(command, async (client) => {
    // A file cannot say which position it was read at, so the moment is resolved first.
    if (parameters.knownAt !== undefined)
      client.knownAt = (
        await client.get<{ position: number }>('events/head', { knownAt: parameters.knownAt })
      ).position;
    showProgress('Fetching the extract');
    return client.made(path, { ...parameters, knownAt: client.knownAt });
  });
  await writeWhole(out, content);
  about?.warnings.forEach(say);
  say(`Wrote ${out}.`);
}

export function addStatement(program: Command): void {
  program
    .command('statement')
    .summary("print an index's benchmark statement")
    .description('Prints the Article 27 benchmark statement, generated from the definition that made the latest level.')
    .argument('<index>', "the index's id")
    .addOption(knownAtOption())
    .action(async (index: string, options: ReadOptions, command: Command) => {
      const statement = await withClient(command, (client) =>
        client.get<Statement>(`indexes/${encodeURIComponent(index)}/statement`, { ...options }),
      );
      const lines = [
        `Benchmark statement: ${statement.index}, version ${statement.version}`,
        ...statement.sections.flatMap(({ heading, text }) => ['', heading, text]),
        ...['', 'Parameters', ...statement.parameters.map(({ name, value }) => `  ${name}: ${value}`)],
      ];
      if (globalsOf(command).json) printJson(statement);
      else printLines(lines.map(printable));
    });
}
