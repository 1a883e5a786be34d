import type { ProposalDetail, ProposalSummary, Review } from '@plumbline/governance';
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
import { say } from '../output/messages';
import { levelsSentence, proposalLines } from '../output/proposal';
import { indexPath } from './rebalances';

export function proposalPath(id: string, rest?: string): string {
  return `proposals/${encodeURIComponent(id)}${rest ? `/${rest}` : ''}`;
}

function printProposals(command: Command, proposals: readonly ProposalSummary[]): void {
  printList(command, proposals, [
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
  ]);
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
      printProposals(
        command,
        await withClient(command, (client) => client.list<ProposalSummary>('proposals', { ...options })),
      );
    });

  program
    .command('proposal')
    .summary('show a proposal, with its impact and votes')
    .description(
      'Shows a proposal with what it would do, and its votes. Reading one that has not been announced is recorded.',
    )
    .argument('<id>', "the proposal's id")
    .addOption(knownAtOption())
    .action(async (id: string, options: ReadOptions, command: Command) => {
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
    .summary('approve, reject or stand aside from a proposal')
    .description("Casts a committee member's vote. The vote that makes the quorum also puts the decision into effect.")
    .argument('<id>', "the proposal's id")
    .addArgument(new Argument('<choice>', 'the vote').choices(['approve', 'reject', 'recuse']))
    .addOption(reasonOption())
    .option(
      '--revision <number>',
      'the revision that you read; the vote is refused if there is a newer one',
      wholeNumber(1, 1_000_000),
    )
    .addHelpText('after', examples('vote SPFEVCI-1 approve --reason "A second vendor bears the price out"'))
    .action(async (id: string, choice: string, options: object, command: Command) => {
      printProposals(command, [
        await withClient(command, (client) =>
          client.command<ProposalSummary>(proposalPath(id, 'votes'), { choice, ...options }),
        ),
      ]);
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
