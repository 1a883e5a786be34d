import { canonicalJson, type EventStore, type LoggedEvent } from '@plumbline/event-log';
import { Discrepancy } from '@plumbline/seals';
import { type CommittedFile, FileImported, ImportCommitted, RecordsStaged, SeriesStaged } from '../events';
import { Numbering } from './numbering';
import { FileParts } from './parts';

/** Most files close within a few events of their chunks. The chunks of the others are read again. */
const CHUNKS_KEPT = 16;

/** Goes over the log once, and hashes each imported file again. */
export class CommitmentsCheck {
  private readonly numbering = new Numbering();
  private readonly due = new Map<number, CommittedFile>();
  private readonly recent: LoggedEvent[] = [];

  constructor(private readonly store: EventStore) {}

  async add(event: LoggedEvent): Promise<void> {
    const { position } = event;
    if ((SeriesStaged.is(event) || RecordsStaged.is(event)) && this.recent.push(event) > CHUNKS_KEPT)
      this.recent.shift();
    const committed = this.due.get(position);
    this.due.delete(position);
    if (!committed && ImportCommitted.is(event)) {
      event.data.files.forEach((file, at) => this.due.set(position + 1 + at, file));
      return;
    }
    if (!committed && !(FileImported.is(event) && event.data.salt !== undefined)) return;
    if (committed && FileImported.is(event)) {
      const parts = new FileParts(event.data, this.numbering);
      for await (const chunk of this.chunksOf(event.data.staged)) parts.add(chunk);
      if (canonicalJson(parts.committed()) === canonicalJson(committed)) return;
    }
    throw new Discrepancy(`event ${position} is not the import whose hash the \`ImportCommitted\` before it holds`);
  }

  private chunksOf({ stream, chunks }: { stream: string; chunks: number }): LoggedEvent[] | AsyncIterable<LoggedEvent> {
    const kept = this.recent.filter((chunk) => chunk.stream === stream && chunk.streamVersion <= chunks);
    return kept.length === chunks ? kept : this.store.readStream(stream, 0, chunks);
  }
}
