import { Command } from 'commander';
import { version } from '../../../package.json';
import { addAnnouncements, addConsultations } from './commands/announcements';
import { addBacktest } from './commands/backtest';
import { addBackup, addRestore } from './commands/backups';
import { addDemo } from './commands/demo';
import { addDisruptions } from './commands/disruptions';
import { addDeliver, addFiles, addIndicative } from './commands/dissemination';
import { addNew, addSchema } from './commands/drafts';
import { addExplain } from './commands/explain';
import { addExtract, addStatement } from './commands/extracts';
import { addIndexes, addPublish } from './commands/indexes';
import { addLevels, addWeights } from './commands/levels';
import { addLog, addRebuild } from './commands/log';
import { addNotify } from './commands/notify';
import { addDefine, addImport, addLoad, addObservations, addReverse } from './commands/market-data';
import { addMappings } from './commands/mappings';
import { addFactsheet, addStatistics } from './commands/performance';
import { addConfirm, addProposals, addReview, addVote } from './commands/proposals';
import { addPropose } from './commands/propose';
import { addDivisors, addKeyDates, addRebalances } from './commands/rebalances';
import { addReconcile, addReconciliations } from './commands/reconcile';
import { addCommunications, addComplaints } from './commands/registers';
import { addDiff, addUses } from './commands/replay';
import { addSchedules } from './commands/schedules';
import { addKey, addVerify } from './commands/seals';
import { addServe, addWorker } from './commands/serve';
import { addUsers } from './commands/users';

const GROUPS: Readonly<Record<string, readonly ((program: Command) => void)[]>> = {
  'Run:': [addDemo, addServe, addWorker, addBacktest],
  'Design:': [addNew, addSchema, addStatistics, addFactsheet],
  'Record:': [
    addLoad,
    addDefine,
    addImport,
    addMappings,
    addReverse,
    addDisruptions,
    addPublish,
    addSchedules,
    addConfirm,
  ],
  'Read:': [addIndexes, addLevels, addWeights, addExplain, addRebalances, addKeyDates, addDivisors, addObservations],
  'Disseminate:': [addFiles, addDeliver, addIndicative, addNotify],
  'Govern:': [
    addPropose,
    addProposals,
    addVote,
    addAnnouncements,
    addConsultations,
    addReview,
    addComplaints,
    addCommunications,
    addReconcile,
    addReconciliations,
  ],
  'Audit:': [addLog, addDiff, addUses, addVerify, addExtract, addStatement, addKey],
  'Maintain:': [addUsers, addRebuild, addBackup, addRestore],
};

const FOOTER = `
Environment:
  PLUMBLINE_URL     the API to talk to, in place of a data folder
  PLUMBLINE_TOKEN   who to act as; by default, the data folder's owner
  PLUMBLINE_DATA    the data folder, unless --data names one
  DATABASE_URL      a PostgreSQL to use in place of the embedded one
  EVENTSTOREDB_URL  an EventStoreDB to keep the log in

A list is a table on a terminal, CSV when piped, and JSON with --json.
Exit status: 0 done; 1 refused, stopped or failed a check; 2 wrong usage.`;

export function createProgram(): Command {
  const program = new Command('plumbline')
    .description('Calculates, publishes and explains financial indexes, from an event log.')
    .version(version)
    .option('--data <folder>', 'the data folder')
    .option('--json', 'print JSON')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help for usage.')
    .addHelpText('after', FOOTER)
    .exitOverride();
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  return program;
}
