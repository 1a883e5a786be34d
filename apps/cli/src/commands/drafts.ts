import { existsSync } from 'node:fs';
import { parseDefinition, readDefinitionFile } from '@plumbline/books';
import type { BacktestResults } from '@plumbline/engine';
import { definitionSchema, METHODOLOGY_NAMES } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { starterDefinition } from '@plumbline/simulator';
import { Argument, type Command } from 'commander';
import { withClient } from '../connect';
import { writeWhole } from '../files';
import { examples } from '../options';
import { printJson } from '../output/list';
import { say } from '../output/messages';

export function addNew(program: Command): void {
  program
    .command('new')
    .summary('write a definition to start from')
    .description(
      'Writes a valid definition of a methodology. Change its dates, its parameters and the names of its series to your own.',
    )
    .addArgument(new Argument('<methodology>', 'how the index is calculated').choices(METHODOLOGY_NAMES))
    .option('--id <id>', "the index's id", 'NEW')
    .option('--out <file>', 'a new file to write; default: standard output')
    .addHelpText('after', examples('new exposure --id QQQ2X --out QQQ2X.json'))
    .action(async (methodology: string, { id, out }: { id: string; out?: string }) => {
      const text = `${JSON.stringify(starterDefinition(methodology, id), null, 2)}\n`;
      parseDefinition('the new definition', text);
      if (out === undefined) process.stdout.write(text);
      else if (existsSync(out)) throw new Refusal('conflict', 'it exists already; name a new file', { file: out });
      else await writeWhole(out, text);
      say(
        `${out === undefined ? '' : `Wrote ${out}. `}Its parameters are described in docs/methodologies/${methodology}.md`,
      );
    });
}

export function addSchema(program: Command): void {
  program
    .command('schema')
    .summary('print the JSON Schema of definitions, for an editor')
    .description('Prints the JSON Schema of definitions. An editor that is given it completes and describes each key.')
    .addHelpText('after', examples('schema > definition.schema.json'))
    .action(() => printJson(definitionSchema()));
}

/** Back-tests a definition on the platform's recorded data. It is read here first, so that a fault names its file and line. */
export async function backtestDraft(
  command: Command,
  path: string,
  knownAt: string | undefined,
): Promise<BacktestResults> {
  const { definition } = await readDefinitionFile({ name: path, path });
  return withClient(command, (client) => client.command<BacktestResults>('backtests', definition, { knownAt }));
}
