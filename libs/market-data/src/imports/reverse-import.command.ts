import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { RECORD_LAYOUTS } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { Clock, EventStore, Locks, type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { counted, Refusal } from '@plumbline/refusal';
import {
  fieldsOf,
  MARKET_DATA_STREAM,
  type RecordsChunk,
  RecordsStaged,
  type SeriesChunk,
  SeriesStaged,
} from '../events';
import { RecordStore } from '../facts/record-store';
import { type SeriesRange, SeriesStore } from '../facts/series-store';
import { noPoints } from '../read-model/blocks';
import { ImportRow } from '../read-model/entities';
import { FileReversal, keyOf } from './file-reversal';
import { ImportWriter, storesAnything, withPositions } from './import-writer';
import type { FileReport } from './importer';

export interface ReversalOptions {
  readonly reason: string;
  readonly dryRun?: boolean;
  /** Leaves alone the rows that have been changed again since. Without it, they refuse the reversal. */
  readonly skipChanged?: boolean;
  /** Reverses the file at that position, and not the others that were imported with it. */
  readonly onlyFile?: boolean;
}

export interface ReversalReport extends FileReport {
  readonly reverses: number;
  /** The first hundred rows that were left alone. */
  readonly changedSince: readonly string[];
}

/** Undoes an import by a new one. `position` is that of any of its files. */
export class ReverseImport extends Command<ReversalReport[]> {
  constructor(
    readonly position: number,
    readonly options: ReversalOptions,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

const ROWS_NAMED = 10;

@CommandHandler(ReverseImport)
export class ReverseImportHandler implements ICommandHandler<ReverseImport> {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
    private readonly writer: ImportWriter,
    private readonly clock: Clock,
  ) {}

  execute({ position, options, origin, progress }: ReverseImport): Promise<ReversalReport[]> {
    return this.locks.holding(MARKET_DATA_STREAM, async () => {
      const head = await this.models.catchUp(progress);
      // A retry of a command that got as far as its closing events only repeats the answer.
      const [earlier] = await this.filesOf(origin.cause.id);
      const knownAt = earlier ? earlier.position - 1 : head;

      const files = [];
      for (const row of await this.filesAt(position, options)) {
        progress(`Comparing ${row.file.file} with the record`);
        const reversal = await this.reversalOf(row, knownAt);
        const file = {
          ...summaryOf(row, reversal),
          source: `reversal of event ${row.position}`,
          reason: options.reason,
        };
        const report: ReversalReport = { ...summaryOf(row, reversal), changedSince: reversal.changedSince };
        files.push({ file, changes: reversal.changes, report });
      }
      const reports = files.map(({ report }) => report);
      if (!options.skipChanged) refuseChangedRows(reports);
      if (!reports.some(storesAnything))
        throw new Refusal(
          'conflict',
          `nothing of the import at position ${position} still stands, so there is nothing to reverse`,
        );
      if (options.dryRun) return files.map(({ report, changes }) => ({ ...report, corrections: changes.examples }));

      const first = earlier?.position ?? (await this.writer.append(files, knownAt, origin, progress));
      await this.models.catchUp(() => progress('Making the data readable'));
      return withPositions(reports, first);
    });
  }

  private async filesAt(position: number, { onlyFile }: ReversalOptions): Promise<ImportRow[]> {
    const row = await this.models.db.findOneBy(ImportRow, { position });
    if (!row)
      throw new Refusal(
        'not-found',
        `event ${position} is no import; \`plumbline log --type FileImported\` lists them`,
      );
    return onlyFile ? [row] : this.filesOf(row.commandId);
  }

  private filesOf(commandId: string): Promise<ImportRow[]> {
    return this.models.db.find(ImportRow, { where: { commandId }, order: { position: 'ASC' } });
  }

  private async reversalOf({ file: { staged } }: ImportRow, knownAt: number): Promise<FileReversal> {
    const reversal = new FileReversal(this.clock.instant());
    for await (const chunk of this.store.readStream(staged.stream, 0, staged.chunks)) {
      if (SeriesStaged.is(chunk)) await this.undoSeries(reversal, chunk.data, knownAt);
      if (RecordsStaged.is(chunk)) await this.undoRecords(reversal, chunk.data, knownAt);
    }
    return reversal;
  }

  private async undoSeries(reversal: FileReversal, { kind, series }: SeriesChunk, knownAt: number): Promise<void> {
    // A series comes once for each of its qualities.
    const ranges = new Map<string, SeriesRange>();
    for (const { name, at } of series) {
      const { from = Infinity, to = -Infinity } = ranges.get(name) ?? {};
      const [first, last] = [keyOf(kind, at[0] ?? ''), keyOf(kind, at.at(-1) ?? '')];
      ranges.set(name, { name, from: Math.min(from, first), to: Math.max(to, last) });
    }
    const recorded = await this.series.versions(kind, [...ranges.values()], { knownAt });
    for (const staged of series) reversal.undoSeries(kind, staged, recorded.get(staged.name) ?? noPoints());
  }

  private async undoRecords(reversal: FileReversal, chunk: RecordsChunk, knownAt: number): Promise<void> {
    const [subject] = RECORD_LAYOUTS[chunk.kind].key;
    const subjects = new Set(chunk.rows.map((row) => fieldsOf(chunk, row)[subject] ?? ''));
    const recorded = await this.records.newest(chunk.kind, { knownAt }, [...subjects]);
    reversal.undoRecords(chunk, new Map(recorded.map((record) => [record.key, record])));
  }
}

function summaryOf(
  { position, file: { file, sha256, kind } }: ImportRow,
  { changes: { corrected, firstDay, lastDay }, unchanged, skipped }: FileReversal,
): Omit<ReversalReport, 'changedSince'> {
  const span = corrected > 0 ? { from: isoDate(firstDay), to: isoDate(lastDay) } : {};
  return {
    file: `reversal of ${file}`,
    sha256,
    kind,
    ...span,
    added: 0,
    corrected,
    unchanged,
    skipped,
    reverses: position,
  };
}

function refuseChangedRows(reports: readonly ReversalReport[]): void {
  const total = reports.reduce((sum, { skipped }) => sum + skipped, 0);
  if (total === 0) return;
  const named = reports.flatMap(({ changedSince }) => changedSince).slice(0, ROWS_NAMED);
  const rest = total > named.length ? `; and ${total - named.length} more` : '';
  throw new Refusal(
    'conflict',
    `${counted(total, 'row of that import has', 'rows of that import have')} been changed again: ${named.join('; ')}${rest}. Reverse the later import first, or add --skip-changed to leave such rows alone`,
  );
}
