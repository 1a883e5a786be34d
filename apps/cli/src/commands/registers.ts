import { basename } from 'node:path';
import { LIMITS } from '@plumbline/books';
import type { Communication, ComplaintView } from '@plumbline/governance';
import type { Command } from 'commander';
import type { Parameters } from '../client';
import { withClient } from '../connect';
import { readAtMost } from '../files';
import { date, globalsOf, knownAtOption, type ReadOptions } from '../options';
import { type ColumnOf, printJson, printLines, printList } from '../output/list';

const COMPLAINT_COLUMNS: readonly ColumnOf<ComplaintView>[] = [
  'id',
  'index',
  'received',
  'from',
  'investigator',
  'outcome',
  'toldOn',
  'documents',
  'text',
  'findings',
];
const COMMUNICATION_COLUMNS: readonly ColumnOf<Communication>[] = [
  'index',
  'at',
  'party',
  'channel',
  'actor',
  'position',
  'text',
];

function addList<Item>(group: Command, columns: readonly ColumnOf<Item>[]): void {
  group
    .command('list', { isDefault: true })
    .description(`Lists ${group.name()}, oldest first.`)
    .option('--index <id>', 'only this index')
    .addOption(knownAtOption())
    .action(async (options: ReadOptions, command: Command) => {
      printList(
        command,
        await withClient(command, (client) => client.list<Item>(group.name(), { ...options })),
        columns,
      );
    });
}

async function step(command: Command, id: string, path: string, body: object, parameters?: Parameters): Promise<void> {
  const complaint = await withClient(command, (client) =>
    client.command<ComplaintView>(`complaints/${encodeURIComponent(id)}/${path}`, body, parameters),
  );
  printList(command, [complaint], COMPLAINT_COLUMNS);
}

export function addComplaints(program: Command): void {
  const complaints = program
    .command('complaints')
    .summary('keep the register of complaints')
    .description('Records complaints, their documents, their investigators and their outcomes.');
  addList<ComplaintView>(complaints, COMPLAINT_COLUMNS);
  complaints
    .command('add')
    .description('Records a complaint, and prints its id.')
    .argument('<index>', "the index's id")
    .requiredOption('--from <name>', 'who complains')
    .requiredOption('--text <text>', 'the complaint')
    .option('--received <date>', 'when it came; by default, today', date)
    .action(async (index: string, body: object, command: Command) => {
      const complaint = await withClient(command, (client) =>
        client.command<ComplaintView>(`indexes/${encodeURIComponent(index)}/complaints`, body),
      );
      if (globalsOf(command).json) printJson(complaint);
      else printLines([complaint.id]);
    });
  complaints
    .command('file')
    .description('Files a document with a complaint.')
    .argument('<id>', "the complaint's id")
    .argument('<file>', 'the document, in any format')
    .action(async (id: string, file: string, _: object, command: Command) =>
      step(command, id, 'documents', new Blob([new Uint8Array(await readAtMost(file, LIMITS.documentBytes))]), {
        name: basename(file),
      }),
    );
  complaints
    .command('assign')
    .description('Names the investigator: someone from oversight who had no part in the index or its inputs.')
    .argument('<id>', "the complaint's id")
    .argument('<investigator>', "a user's name")
    .action((id: string, investigator: string, _: object, command: Command) =>
      step(command, id, 'investigator', { investigator }),
    );
  complaints
    .command('close')
    .description('Records the outcome. Only the investigator can.')
    .argument('<id>', "the complaint's id")
    .argument('<outcome>', 'upheld, partly-upheld, not-upheld or withdrawn')
    .requiredOption('--findings <text>', 'what the investigation found')
    .requiredOption('--told-on <date>', 'when the complainant was told', date)
    .action((id: string, outcome: string, options: object, command: Command) =>
      step(command, id, 'outcome', { outcome, ...options }),
    );
}

export function addCommunications(program: Command): void {
  const communications = program
    .command('communications')
    .summary('keep the register of communications')
    .description('Records what was said to and by contributors and submitters.');
  addList<Communication>(communications, COMMUNICATION_COLUMNS);
  communications
    .command('add')
    .description('Records a communication.')
    .argument('<index>', "the index's id")
    .requiredOption('--party <name>', 'the contributor or submitter')
    .requiredOption('--channel <name>', 'such as telephone or email')
    .requiredOption('--text <text>', 'what was said')
    .option('--at <instant>', 'when; by default, now')
    .action(async (index: string, body: object, command: Command) => {
      const recorded = await withClient(command, (client) =>
        client.command<Communication>(`indexes/${encodeURIComponent(index)}/communications`, body),
      );
      printList(command, [recorded], COMMUNICATION_COLUMNS);
    });
}
