import { randomBytes, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EventStore, type Origin, type Progress, ReadModels, type UncommittedEvent } from '@plumbline/event-log';
import {
  type CommittedFile,
  FileImported,
  ImportCommitted,
  type ImportedFile,
  MARKET_DATA_STREAM,
  type Tally,
} from '../events';
import type { FileChanges } from './changes';
import { chunksOf } from './chunks';
import { NumberingRepository } from './numbering.repository';
import { FileParts } from './parts';

export interface FileToStore {
  readonly file: Omit<ImportedFile, 'staged'>;
  readonly changes: FileChanges;
}

/** Appends one import. Its caller holds the lock of the market data's stream. */
@Injectable()
export class ImportWriter {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly numbers: NumberingRepository,
  ) {}

  /** Stages each file's chunks, then closes all the files in one append. Returns the first `FileImported`'s position. */
  async append(files: readonly FileToStore[], knownAt: number, origin: Origin, progress: Progress): Promise<number> {
    const numbering = await this.numbers.at(knownAt);
    const closing: UncommittedEvent[] = [];
    const committed: CommittedFile[] = [];
    for (const { file: read, changes } of files) {
      if (!storesAnything(read)) continue;
      const file = { ...read, salt: randomBytes(32).toString('base64') };
      const parts = new FileParts(file, numbering);
      const stream = `import-${randomUUID()}`;
      let chunks = 0;
      for (const chunk of chunksOf(file.kind, changes)) {
        progress(`Storing ${file.file}, chunk ${chunks + 1}`);
        parts.add(chunk);
        const newNames = numbering.takeNew();
        const data = { ...chunk.data, ...(newNames.length > 0 && { newNames }) };
        await this.store.append(stream, chunks++, [{ ...chunk, data }], origin);
      }
      committed.push(parts.committed());
      closing.push(FileImported.of({ ...file, staged: { stream, chunks } }));
    }
    if (closing.length === 0) return knownAt;
    const [last] = await this.models.db.query<{ version: number }[]>(
      'select stream_version as version from imports where position <= $1 order by position desc limit 1',
      [knownAt],
    );
    const events = [ImportCommitted.of({ files: committed }), ...closing];
    return (await this.store.append(MARKET_DATA_STREAM, last?.version ?? 0, events, origin)) - closing.length + 1;
  }
}

export function storesAnything({ added, corrected }: Tally): boolean {
  return added + corrected > 0;
}

/** Gives each file that was stored the position of its closing event. */
export function withPositions<Report extends Tally>(reports: readonly Report[], first: number): Report[] {
  let position = first;
  return reports.map((report) => (storesAnything(report) ? { ...report, position: position++ } : report));
}
