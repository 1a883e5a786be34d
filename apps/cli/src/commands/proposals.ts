import type {
  ProposalDetail,
  ProposalGroup,
  ProposalStanding,
  ProposalSummary,
  Review,
  VoteOutcome,
} from '@plumbline/governance';
import type { Confirmation } from '@plumbline/indexes';
import { Argument, type Command } from 'commander';
import { withClient } from '../connect';
import {
  date,
  examples,
  globalsOf,
  knownAtOption,
  type ReadOptions,
  reasonOption,
  seenOption,
  wholeNumber,
} from '../options';
import { printJson, printLines, printList } from '../output/list';
import { complain, EXIT, say } from '../output/messages';
import { levelsSentence, proposalLines } from '../output/proposal';
import { groupLines } from '../output/proposal-group';
import { tallyFlags, tallySentences } from '../output/votes';
import { indexPath } from './rebalances';

export function proposalPath(id: string, rest?: string): string {
  return `proposals/${encodeURIComponent(id)}${rest ? `/${rest}` : ''}`;
}

const COLUMNS = [
  'id',
  'index',
  'kind',
  'status',
  'approvals',
  'rejections',
  'quorum',
  'proposers',
  'dueBy',
  'announcement',
] as const;

function printProposals(command: Command, proposals: readonly ProposalSummary[]): void {
  printList(command, proposals, COLUMNS);
}

export function addProposals(program: Command): void {
  program
    .command('proposals')
    .summary('list proposals')
    .description('Lists proposals, oldest first, and where each stands.')
    .option('--index <id>', 'only this index')
    .option('--open', 'only those that are open')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      const proposals = await withClient(command, (client) =>
        client.list<ProposalStanding>('proposals', { ...options }),
      );
      const rows = proposals.map((proposal) => ({ ...proposal, flags: tallyFlags(proposal) }));
      printList(command, rows, [...COLUMNS, 'revision', 'flags', 'group']);
    });

  program
    .command('proposal')
    .summary('show a proposal, with its impact and votes')
    .description(
      'Shows a proposal with what it would do, and its votes. Reading one that has not been announced is recorded.',
    )
    .argument('<id>', "the proposal's id")
    .option('--group', 'show all the open proposals of the same cause, with their joint impact')
    .addOption(knownAtOption())
    .action(async (id: string, { group, ...options }: ReadOptions & { group?: boolean }, command: Command) => {
      if (group) {
        const all = await withClient(command, (client) =>
          client.get<ProposalGroup>(proposalPath(id, 'group'), { ...options }),
        );
        if (globalsOf(command).json) printJson(all);
        else printLines(groupLines(all));
        return;
      }
      const proposal = await withClient(command, (client) =>
        client.get<ProposalDetail>(proposalPath(id), { ...options }),
      );
      if (globalsOf(command).json) printJson(proposal);
      else printLines(proposalLines(proposal));
    });
}

export function addVote(program: Command): void {
  program
    .command('vote')
    .summary('approve, reject or stand aside from one proposal or several')
    .description(
      "Casts a committee member's vote, or changes it. The vote that makes the quorum also puts the decision into effect. " +
        'A vote on several proposals is recorded on each; if one refuses it, the others go on and the exit status is 1.',
    )
    .argument('<id>', "the proposal's id, or several joined by commas")
    .addArgument(new Argument('<choice>', 'the vote').choices(['approve', 'reject', 'recuse']))
    .addOption(reasonOption())
    .option(
      '--revision <number>',
      'the revision that you read, or one for each id joined by commas; the vote is refused if there is a newer one',
      (text: string) => text.split(',').map((each) => wholeNumber(1, 1_000_000)(each)),
    )
    .addHelpText(
      'after',
      examples(
        'vote SPFEVCI-1 approve --reason "A second vendor bears the price out"',
        'vote SPFEVCI-3,NXQR40-4 approve --revision 1,2 --reason "The exchange has confirmed it"',
      ),
    )
    .action(vote);

  program
    .command('consult')
    .summary('make an open change of methodology material')
    .description(
      'Opens a consultation on a change of methodology that was not proposed as material. Its embargo ends, and its votes lapse.',
    )
    .argument('<id>', "the proposal's id")
    .addOption(reasonOption())
    .action(async (id: string, options: object, command: Command) => {
      printProposals(command, [
        await withClient(command, (client) =>
          client.command<ProposalSummary>(proposalPath(id, 'consultation'), options),
        ),
      ]);
      say(`${id} is now public, and \`plumbline consultations\` lists it. Any votes on it have lapsed.`);
    });

  program
    .command('withdraw')
    .summary('withdraw your own proposal')
    .argument('<id>', "the proposal's id")
    .addOption(reasonOption())
    .action(async (id: string, options: object, command: Command) => {
      printProposals(command, [
        await withClient(command, (client) => client.command<ProposalSummary>(proposalPath(id, 'withdrawal'), options)),
      ]);
    });
}

async function vote(
  list: string,
  choice: string,
  { reason, revision = [] }: { reason: string; revision?: number[] },
  command: Command,
): Promise<void> {
  const ids = list.split(',').map((id) => id.trim());
  if (ids.includes('')) command.error('error: an id is empty', { exitCode: EXIT.usage });
  if (revision.length > 1 && revision.length !== ids.length)
    command.error('error: --revision takes one number, or one for each id', { exitCode: EXIT.usage });
  if (ids.length === 1) {
    const proposal = await withClient(command, (client) =>
      client.command<ProposalStanding>(proposalPath(list, 'votes'), { choice, reason, revision: revision[0] }),
    );
    printProposals(command, [proposal]);
    tallySentences(proposal).forEach(say);
    return;
  }
  const proposals = ids.map((id, at) => ({ id, revision: revision[at] ?? revision[0] }));
  const { votes } = await withClient(command, (client) =>
    client.command<{ votes: VoteOutcome[] }>('votes', { proposals, choice, reason }),
  );
  const rows = votes.map(({ id, isRecorded, refusal, proposal }) => ({
    ...proposal,
    id,
    vote: isRecorded ? 'recorded' : 'refused',
    refusal,
  }));
  printList(command, rows, [...COLUMNS, 'vote']);
  for (const { id, refusal, proposal } of votes) {
    if (refusal !== undefined) complain(`Your vote on ${id} was not recorded: ${refusal}`);
    else if (proposal) tallySentences(proposal).forEach(say);
  }
}

export function addConfirm(program: Command): void {
  program
    .command('confirm')
    .summary('let a live day go on past a large move or a missing input')
    .description(
      'Confirms that the figures which a live day waits on are right, and that it should go on without its missing inputs, or on its old revision. It lists what it confirmed. Then publish again.',
    )
    .argument('<index>', 'an id or a ticker')
    .requiredOption('--date <date>', 'the day that waits', date)
    .option('--series <name>', 'confirm this series, security or ticker alone')
    .option('--value <number>', 'with --series: its figure, which must still be the one that waits')
    .addOption(seenOption('refuse if the day waits on anything that the dry run at this position did not show'))
    .addOption(reasonOption())
    .addHelpText(
      'after',
      examples(
        'confirm IIBBLP --date 2025-03-07 --series PSON.L --value 573 --reason "A profit warning; two sources agree"',
      ),
    )
    .action(async (index: string, options: object, command: Command) => {
      const { concerns, ...day } = await withClient(command, (client) =>
        client.command<Confirmation>(indexPath(index, 'confirmations'), options),
      );
      printList(
        command,
        concerns.map((confirmed) => ({ ...day, confirmed })),
        ['index', 'date', 'confirmed'],
      );
    });
}

export function addReview(program: Command): void {
  program
    .command('review')
    .summary("record the yearly review of an index's methodology")
    .description('Records a review by the oversight function, with a fresh back-test against the published levels.')
    .argument('<index>', 'an id or a ticker')
    .requiredOption('--findings <text>', 'what the review found')
    .action(async (index: string, options: object, command: Command) => {
      const review = await withClient(command, (client) =>
        client.command<Review>(indexPath(index, 'reviews'), options),
      );
      if (globalsOf(command).json) printJson(review);
      say(`Recorded the review of ${review.index}. Against a fresh back-test: ${levelsSentence(review.backtest)}`);
    });
}
