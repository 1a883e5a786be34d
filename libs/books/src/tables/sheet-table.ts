import { createHash } from 'node:crypto';
import { extname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { codeOf, quoted, Refusal } from '@plumbline/refusal';
import Piscina from 'piscina';
import { LIMITS } from '../limits';
import { type Bytes, collected } from './bytes';
import type { SheetAnswer, SheetRequest, SheetRow } from './read-sheet';
import type { Table } from './table';

/** One thread, as a workbook takes many times its size in memory. It ends when it is idle, and keeps no process alive. */
let thread: Piscina<SheetRequest, SheetAnswer> | undefined;

/** A spreadsheet is parsed on another thread, since the library does it in one long call. */
export async function sheetTable(file: string, bytes: Bytes, request: Omit<SheetRequest, 'content'>): Promise<Table> {
  const hash = createHash('sha256');
  const content = await collected(bytes(hash), LIMITS.sheetBytes, file, 'a spreadsheet');
  const answer = await offThread({ ...request, content }).catch((error: unknown): SheetAnswer => {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return { kind: 'too-large', reason: 'this spreadsheet does not fit in memory; save it as a CSV file' };
  });
  if ('reason' in answer) throw new Refusal(answer.kind, answer.reason, { file });
  const facts = { sha256: hash.digest('hex'), format: `the sheet ${quoted(answer.name)}` };
  return {
    serialZero: answer.serialZero,
    async each(handler) {
      for (const block of answer.blocks) {
        for (const [line, cells] of JSON.parse(block) as SheetRow[]) handler.row(cells, line);
        await setImmediate();
      }
      return facts;
    },
  };
}

async function offThread(request: SheetRequest): Promise<SheetAnswer> {
  // A thread cannot load TypeScript, which is what the unit tests run.
  if (extname(__filename) === '.ts') return (await import('./read-sheet')).default(request);
  thread ??= new Piscina({
    filename: join(__dirname, 'read-sheet.js'),
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 5000,
  });
  return thread.run(request);
}
