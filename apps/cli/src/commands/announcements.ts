import type { Announcement, AnnouncementView, ConsultationView } from '@plumbline/governance';
import type { Command } from 'commander';
import { withClient } from '../connect';
import { examples, globalsOf, knownAtOption, type ReadOptions, wholeNumber } from '../options';
import { printJson, printLines, printList } from '../output/list';
import { proposalPath } from './proposals';

export function addAnnouncements(program: Command): void {
  program
    .command('announce')
    .summary('announce an approved decision to subscribers')
    .description('Lifts the embargo on an approved decision, with a text that is generated from it.')
    .argument('<id>', "the proposal's id")
    .option('--note <text>', 'added to the text; needed to supersede an earlier announcement of it')
    .action(async (id: string, options: object, command: Command) => {
      const announcement = await withClient(command, (client) =>
        client.command<Announcement>(proposalPath(id, 'announcements'), options),
      );
      printList(command, [announcement], ['id', 'index', 'proposal', 'supersedes', 'text']);
    });

  program
    .command('announcements')
    .summary('list announcements')
    .description('Lists announcements, oldest first. One that is superseded stays, and names its successor.')
    .option('--index <id>', 'only this index')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      const all = await withClient(command, (client) => client.list<AnnouncementView>('announcements', { ...options }));
      printList(command, all, ['id', 'index', 'time', 'proposal', 'kind', 'supersededBy', 'text']);
    });
}

export function addConsultations(program: Command): void {
  program
    .command('consultations')
    .summary('list consultations on material changes')
    .description('Lists consultations, with what would change. With --comments, their public comments and replies.')
    .option('--index <id>', 'only this index')
    .option('--comments', 'one row for each comment that is not confidential')
    .addOption(knownAtOption())
    .action(async ({ comments, ...filter }: ReadOptions & { comments?: boolean }, command: Command) => {
      const all = await withClient(command, (client) => client.list<ConsultationView>('consultations', filter));
      if (!comments) printList(command, all, ['id', 'index', 'status', 'closes', 'date', 'changes', 'reason']);
      else
        printList(
          command,
          all.flatMap(({ id, comments: own }) => own.map((each) => ({ id, ...each }))),
          ['id', 'number', 'from', 'text', 'reply'],
        );
    });

  program
    .command('comment')
    .summary('comment on a consultation, or reply to a comment')
    .description(
      "Records a comment on a consultation and prints its number, or records the administrator's reply to one.",
    )
    .argument('<id>', "the proposal's id")
    .requiredOption('--text <text>', 'the comment or the reply')
    .option('--from <name>', 'who made the comment, if you record it for them')
    .option('--confidential', 'keep the comment and its reply from other users')
    .option('--reply-to <number>', 'reply to this comment', wholeNumber(1, 1_000_000))
    .addHelpText(
      'after',
      examples(
        'comment IIBBLP-2 --text "Please allow another quarter"',
        'comment IIBBLP-2 --reply-to 1 --text "Agreed"',
      ),
    )
    .action(async (id: string, { replyTo, ...body }: { replyTo?: number }, command: Command) => {
      const path = `consultations/${encodeURIComponent(id)}/${replyTo ? 'replies' : 'comments'}`;
      const answer = await withClient(command, (client) =>
        client.command<{ comment: number }>(path, { ...body, comment: replyTo }),
      );
      if (globalsOf(command).json) printJson(answer);
      else printLines([String(answer.comment)]);
    });
}
