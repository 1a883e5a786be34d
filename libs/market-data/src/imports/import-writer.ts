import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { EventStore, type Origin, type Progress, ReadModels, type UncommittedEvent } from '@plumbline/event-log';
import { FileImported, type ImportedFile, MARKET_DATA_STREAM, type Tally } from '../events';
import type { FileChanges } from './changes';
import { chunksOf } from './chunks';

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
  ) {}

  /** Stages each file's chunks, then closes all the files in one append. Returns the first closing event's position. */
  async append(files: readonly FileToStore[], knownAt: number, origin: Origin, progress: Progress): Promise<number> {
    const closing: UncommittedEvent[] = [];
    for (const { file, changes } of files) {
      if (!storesAnything(file)) continue;
      const stream = `import-${randomUUID()}`;
      let chunks = 0;
      for (const chunk of chunksOf(file.kind, changes)) {
        progress(`Storing ${file.file}, chunk ${chunks + 1}`);
        await this.store.append(stream, chunks++, [chunk], origin);
      }
      closing.push(FileImported.of({ ...file, staged: { stream, chunks } }));
    }
    if (closing.length === 0) return knownAt;
    const [last] = await this.models.db.query<{ version: number }[]>(
      'select stream_version as version from imports where position <= $1 order by position desc limit 1',
      [knownAt],
    );
    return (await this.store.append(MARKET_DATA_STREAM, last?.version ?? 0, closing, origin)) - closing.length + 1;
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
