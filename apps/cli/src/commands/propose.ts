import { MarketData, readDefinitionFile, readTargets, recordsIn, sourceAt } from '@plumbline/books';
import type { Impact, ProposableKind, ProposalRequest, ProposalSummary } from '@plumbline/governance';
import { Refusal } from '@plumbline/refusal';
import { Argument, type Command } from 'commander';
import { withClient } from '../connect';
import { date, examples, globalsOf, reasonOption } from '../options';
import { printJson, printLines } from '../output/list';
import { EXIT, say } from '../output/messages';
import { impactLines } from '../output/proposal';
import { indexPath } from './rebalances';

interface ProposeOptions extends Omit<ProposalRequest, 'kind' | 'id' | 'targets' | 'events' | 'definition'> {
  readonly id?: string[];
  readonly weight?: string;
  readonly file?: string;
  readonly dryRun?: boolean;
}

/** What each kind needs besides --date and --reason. `a|b` means either. */
const NEEDS: Readonly<Record<ProposableKind, readonly string[]>> = {
  launch: [],
  estimate: ['series', 'value'],
  disregard: ['series'],
  level: ['value'],
  exclude: ['id|file'],
  include: ['id|file'],
  weights: ['id|file'],
  'event-treatment': ['id', 'file'],
  postpone: ['to'],
  delay: ['until'],
  methodology: ['file'],
  cease: [],
};

const KINDS = `
Kinds:
  launch           levels are live from --date on
  estimate         --series --value: a good-faith input, for this index only
  disregard        --series: that input is set aside, for this index only
  level            --value [--ticker]: a level by judgement, from which later days go on
  exclude          --id or --file: these leave after the close
  include          --id [--weight] or --file: these join after the close
  weights          --file with id,weight: the holdings after the close
  event-treatment  --id --file: other corporate events for that security and day
  postpone         --to: moves the update that is due on --date
  delay            --until: withholds the levels from --date on, until that deadline
  methodology      --file [--material]: a new definition takes over from that close
  cease            the level of --date is the last
`;

export function addPropose(program: Command): void {
  program
    .command('propose')
    .summary('put a decision before the index committee')
    .description(
      "Puts a decision before the committee, with a preview of what it would do, and prints the proposal's id.",
    )
    .argument('<index>', 'an id or a ticker')
    .addArgument(new Argument('<kind>', 'see below').choices(Object.keys(NEEDS)))
    .addOption(reasonOption())
    .requiredOption('--date <date>', 'the day that it is about', date)
    .option('--series <name>', 'an input')
    .option('--value <number>', 'an estimate, or a level')
    .option('--ticker <ticker>', "one of the index's tickers")
    .option('--id <security>', 'a security; may be repeated', (id: string, ids?: string[]) => [...(ids ?? []), id])
    .option('--weight <fraction>', 'the weight of each --id')
    .option('--file <file>', 'a list of securities, corporate events, or a definition')
    .option('--to <date>', 'the new effective date', date)
    .option('--until <date|instant>', "a delay's deadline")
    .option('--material', 'the change is material, and needs a consultation')
    .option('--dry-run', 'show the preview, and propose nothing')
    .addHelpText(
      'after',
      KINDS +
        examples('propose NXQR40 estimate --series NDXNQER --date 2025-03-07 --value 612.5 --reason "Exchange outage"'),
    )
    .action(propose);
}

async function propose(index: string, kind: ProposableKind, options: ProposeOptions, command: Command): Promise<void> {
  const missing = NEEDS[kind].find((need) => need.split('|').every((flag) => !(flag in options)));
  if (missing)
    command.error(`error: a proposal of the kind ${kind} needs --${missing.replace('|', ' or --')}`, {
      exitCode: EXIT.usage,
    });
  const { id, weight, file, dryRun, ...plain } = options;
  const body = { kind, ...plain, ...(await contentOf(kind, { id, weight, file })) };

  if (dryRun) {
    const impact = await withClient(command, (client) => client.command<Impact>(indexPath(index, 'previews'), body));
    if (globalsOf(command).json) printJson(impact);
    else printLines(impactLines(impact));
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
): Promise<Partial<ProposalRequest>> {
  const source = file === undefined ? undefined : sourceAt(file);
  if (kind === 'methodology' && source && id.length === 0)
    return { definition: (await readDefinitionFile(source)).definition };
  if (kind === 'event-treatment' && source && id.length === 1) {
    const data = await MarketData.read([source]);
    if (data.files[0]?.kind !== 'corporate-events')
      throw new Refusal('invalid', 'this is no file of corporate events', { file: source.name });
    return { id: id[0], events: recordsIn(data, 'corporate-events').map(({ fields }) => fields) };
  }
  if (!source && id.length === 0 && weight === undefined) return {};
  const named = id.map((each) => (weight === undefined ? { id: each } : { id: each, weight: Number(weight) }));
  return { targets: [...named, ...(source ? await readTargets(source) : [])] };
}
