import {
  checkNoUnits,
  type Mapping,
  MarketData,
  readDefinitionFile,
  readTargets,
  recordsIn,
  sourceAt,
} from '@plumbline/books';
import {
  fieldsOfKind,
  KIND_FIELDS,
  PROPOSABLE_KINDS,
  type ProposableKind,
  type ProposalField,
} from '@plumbline/engine';
import type { ProposalPreview, ProposalRequest, ProposalSummary } from '@plumbline/governance';
import { KEY_DATE_NAMES } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { Argument, type Command, Option } from 'commander';
import { withClient } from '../connect';
import { withMapOptions } from '../mapping-options';
import { date, examples, globalsOf, reasonOption, withReadingOptions } from '../options';
import { printJson, printLines } from '../output/list';
import { EXIT, say } from '../output/messages';
import { previewLines } from '../output/proposal';
import { indexPath } from './rebalances';

interface ProposeOptions
  extends Omit<ProposalRequest, 'kind' | 'id' | 'targets' | 'events' | 'definition'>, Omit<Mapping, 'kind' | 'series'> {
  readonly id?: string[];
  readonly weight?: string;
  readonly file?: string;
  readonly dryRun?: boolean;
}

/** The flags that can give each field of a request. */
const FLAGS: Readonly<Record<ProposalField, readonly (keyof ProposeOptions)[]>> = {
  series: ['series'],
  ticker: ['ticker'],
  value: ['value'],
  id: ['id'],
  targets: ['id', 'file'],
  events: ['file'],
  to: ['to'],
  keyDate: ['keyDate'],
  until: ['until'],
  definition: ['file'],
  material: ['material'],
  proposal: ['proposal'],
};

function flagsFor(field: ProposalField): string {
  return FLAGS[field].map((flag) => `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`).join(' or ');
}

function kindsHelp(): string {
  const indent = Math.max(...PROPOSABLE_KINDS.map(({ length }) => length)) + 2;
  const lines = PROPOSABLE_KINDS.flatMap((kind) => {
    const { required, optional, help } = KIND_FIELDS[kind];
    const flags = [...required.map(flagsFor), ...optional.map((field) => `[${flagsFor(field)}]`)].join(' ');
    return [kind.padEnd(indent) + help, ...(flags ? [' '.repeat(indent) + flags] : [])];
  });
  return `\nKinds:\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export function addPropose(program: Command): void {
  const proposing = program
    .command('propose')
    .summary('put a decision before the index committee')
    .description(
      "Puts a decision before the committee, with a preview of what it would do, and prints the proposal's id.",
    )
    .argument('<index>', 'an id or a ticker')
    .addArgument(new Argument('<kind>', 'see below').choices(PROPOSABLE_KINDS))
    .addOption(reasonOption())
    .option('--date <date>', 'the day that it is about; every kind but rescind needs one', date)
    .option('--series <name>', 'an input')
    .option('--value <number>', 'a number, such as an estimate or a level')
    .option('--ticker <ticker>', "one of the index's tickers")
    .option('--id <security>', 'a security; may be repeated', (id: string, ids?: string[]) => [...(ids ?? []), id])
    .option('--weight <fraction>', 'the weight of each --id')
    .option('--file <file>', 'a list of securities with the columns id and weight, corporate events, or a definition')
    .option('--to <date>', 'the day to move a key date to', date)
    .addOption(
      new Option('--key-date <name>', 'which key date moves, if several fall on --date').choices(KEY_DATE_NAMES),
    )
    .option('--until <date|instant>', "a delay's deadline")
    .option('--material', 'the change is material, and needs a consultation')
    .option('--proposal <id>', 'the proposal whose outcome is rescinded')
    .option('--dry-run', 'show the preview, and propose nothing')
    .addHelpText(
      'after',
      kindsHelp() +
        examples('propose NXQR40 estimate --series NDXNQER --date 2025-03-07 --value 612.5 --reason "Exchange outage"'),
    )
    .action(propose);
  withReadingOptions(withMapOptions(proposing.optionsGroup('Options for reading --file:')));
}

async function propose(index: string, kind: ProposableKind, options: ProposeOptions, command: Command): Promise<void> {
  if (!options.date && !KIND_FIELDS[kind].isUndated)
    command.error("error: required option '--date <date>' not specified", { exitCode: EXIT.usage });
  const missing = KIND_FIELDS[kind].required.find((field) => FLAGS[field].every((flag) => !(flag in options)));
  if (missing)
    command.error(`error: a proposal of the kind ${kind} needs ${flagsFor(missing)}`, {
      exitCode: EXIT.usage,
    });
  const { id, weight, file, dryRun, ...rest } = options;
  const { map, where, ignore, dateOrder, decimal, fractions, zone, sheet, distinctNames, ...plain } = rest;
  const mapping = { map, where, ignore, dateOrder, decimal, fractions, zone, sheet, distinctNames };
  const body = { kind, ...plain, ...(await contentOf(kind, { id, weight, file }, mapping)) };

  if (dryRun) {
    const impact = await withClient(command, (client) =>
      client.command<ProposalPreview>(indexPath(index, 'previews'), body),
    );
    if (globalsOf(command).json) printJson(impact);
    else printLines(previewLines(impact));
    return;
  }
  const proposal = await withClient(command, (client) =>
    client.command<ProposalSummary>(indexPath(index, 'proposals'), body),
  );
  if (globalsOf(command).json) printJson(proposal);
  else printLines([proposal.id]);
  say(`It needs ${proposal.quorum} of the committee. \`plumbline proposal ${proposal.id}\` shows what it would do.`);
}

/** Files are read here, so that a fault in one is named by its own line. */
async function contentOf(
  kind: ProposableKind,
  { id = [], weight, file }: Pick<ProposeOptions, 'id' | 'weight' | 'file'>,
  mapping: Mapping,
): Promise<Partial<ProposalRequest>> {
  const source = file === undefined ? undefined : sourceAt(file);
  const fields = fieldsOfKind(kind);
  if (fields.includes('definition') && source && id.length === 0)
    return { definition: (await readDefinitionFile(source)).definition };
  if (fields.includes('events') && source && id.length === 1) {
    const data = await MarketData.read([source], undefined, mapping);
    if (data.files[0]?.kind !== 'corporate-events')
      throw new Refusal('invalid', 'this is no file of corporate events', { file: source.name });
    checkNoUnits(data.files, 'write the bare number, in the unit in which the security is quoted');
    return { id: id[0], events: recordsIn(data, 'corporate-events').map(({ fields }) => fields) };
  }
  if (!source && id.length === 0 && weight === undefined) return {};
  const named = id.map((each) => (weight === undefined ? { id: each } : { id: each, weight: Number(weight) }));
  return { targets: [...named, ...(source ? await readTargets(source, mapping) : [])] };
}
