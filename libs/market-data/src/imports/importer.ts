import { basename } from 'node:path';
import { Injectable } from '@nestjs/common';
import {
  type ColumnReading,
  type DataFile,
  endsOfFiles,
  type MarketData,
  type ReadingOptions,
  RECORD_LAYOUTS,
  type RowAsRead,
  SERIES_KINDS,
  type SeriesColumn,
} from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { Clock, Locks, type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { counted, Refusal } from '@plumbline/refusal';
import { type ImportedFile, MARKET_DATA_STREAM } from '../events';
import { RecordStore } from '../facts/record-store';
import { SeriesStore } from '../facts/series-store';
import { noPoints, ofQuality } from '../read-model/blocks';
import { ImportRow } from '../read-model/entities';
import { Changes, FileChanges } from './changes';
import { refuseFutureDates } from './future-dates';
import { ImportWriter, withPositions } from './import-writer';
import { NamesAndUnits } from './names-and-units';
import { Plausibility } from './plausibility';
import { type ImportChecks, PriceChecks, withWarnings } from './price-checks';

export interface ImportOptions extends ReadingOptions, ImportChecks {
  readonly reason?: string;
  /** Who the data came from. By default, the file's name. */
  readonly source?: string;
  readonly dryRun?: boolean;
  /** The name of a saved mapping, which the other options amend. */
  readonly mapping?: string;
}

export interface FileReport extends Omit<ImportedFile, 'source' | 'reason' | 'staged'> {
  /** Absent if nothing of the file was stored. */
  readonly position?: number;
  /** In a dry run, the first hundred corrections. */
  readonly corrections?: readonly string[];
  /** In a dry run, how each column was understood, and the first and last rows as they were read. */
  readonly columns?: readonly ColumnReading[];
  readonly rows?: readonly RowAsRead[];
  /** The first hundred. They are no part of the record. */
  readonly warnings?: readonly string[];
  readonly warningCount?: number;
}

const VALUES_PER_LOOK_UP = 250_000;

/** Records what was read from files: all of it or none. */
@Injectable()
export class Importer {
  constructor(
    private readonly writer: ImportWriter,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
    private readonly plausibility: Plausibility,
    private readonly stated: NamesAndUnits,
    private readonly prices: PriceChecks,
    private readonly clock: Clock,
  ) {}

  record(data: MarketData, options: ImportOptions, origin: Origin, progress: Progress): Promise<FileReport[]> {
    return this.locks.holding(MARKET_DATA_STREAM, async () => {
      const knownAt = await this.models.catchUp(progress);
      const earlier = await this.models.db.findBy(ImportRow, { commandId: origin.cause.id });
      progress('Comparing with the record');
      if (earlier.length === 0) {
        refuseFutureDates(data, this.clock.instant());
        if (!options.distinctNames) await this.stated.checkNames(data, knownAt);
        await this.stated.checkUnits(data, options, knownAt);
        await this.plausibility.check(data, knownAt);
      }
      const before = earlier.length > 0 ? firstOf(earlier) - 1 : knownAt;
      const warnings = await this.prices.warningsOf(data, options, before);
      const changes = await this.compare(data, options, before);
      const reports = data.files.map((file, at) => reportOf(file, changes.files[at] ?? new FileChanges(), options));
      const answers = withWarnings(reports, warnings, data);
      if (options.dryRun) return previews(answers, data, changes);
      if (!options.reason) refuseCorrections(data, changes);

      const files = reports.map((report, at) => ({
        file: { ...report, source: options.source ?? report.file, reason: options.reason },
        changes: changes.files[at] ?? new FileChanges(),
      }));
      // A retry of a command that got as far as its closing events only repeats the answer.
      const first = earlier.length > 0 ? firstOf(earlier) : await this.writer.append(files, knownAt, origin, progress);
      await this.models.catchUp(() => progress('Making the data readable'));
      return withPositions(answers, first);
    });
  }

  private async compare(
    data: MarketData,
    { isWholeBook = false, reason }: ImportOptions,
    knownAt: number,
  ): Promise<Changes> {
    const changes = new Changes(data, isWholeBook, reason ? [] : await this.earlierImportsOf(data));
    for (const kind of SERIES_KINDS) {
      for (const columns of inGroups(data.series[kind].columns.values())) {
        const ranges = columns.map((column) => ({
          name: column.name,
          from: column.key(0),
          to: column.key(column.length - 1),
        }));
        const recorded = await this.series.versions(kind, ranges, { knownAt });
        for (const column of columns) {
          changes.compareSeries(kind, column, ofQuality(recorded.get(column.name) ?? noPoints(), column.quality));
        }
      }
    }
    for (const [kind, { byKey }] of data.records) {
      const [subject] = RECORD_LAYOUTS[kind].key;
      const subjects = new Set([...byKey.values()].map(({ fields }) => fields[subject] ?? ''));
      const recorded = new Map(
        (await this.records.newest(kind, { knownAt }, [...subjects])).map((record) => [record.key, record]),
      );
      for (const [key, record] of byKey) changes.compareRecord(kind, record, recorded.get(key));
    }
    return changes;
  }

  /** The positions at which these very files of equities were imported before. */
  private async earlierImportsOf({ files }: MarketData): Promise<number[]> {
    const hashes = files.filter(({ kind }) => kind === 'equities').map(({ sha256 }) => sha256);
    const imports = hashes.length > 0 ? await this.models.db.findBy(ImportRow, { kind: 'equities' }) : [];
    return imports.filter(({ file }) => hashes.includes(file.sha256)).map(({ position }) => position);
  }
}

function firstOf(rows: readonly ImportRow[]): number {
  return Math.min(...rows.map(({ position }) => position));
}

function reportOf(
  { name, sha256, reading, kind, rows, skipped }: DataFile,
  changes: FileChanges,
  { mapping }: ImportOptions,
): FileReport {
  const { added, corrected, firstDay, lastDay } = changes;
  const span = firstDay <= lastDay ? { from: isoDate(firstDay), to: isoDate(lastDay) } : {};
  return {
    file: basename(name),
    sha256,
    reading: mapping === undefined ? reading : `${reading}; by the mapping ${mapping}`,
    kind,
    ...span,
    added,
    corrected,
    unchanged: rows - added - corrected,
    skipped,
  };
}

function previews(reports: readonly FileReport[], data: MarketData, changes: Changes): FileReport[] {
  const ends = endsOfFiles(data);
  return reports.map((report, at) => ({
    ...report,
    corrections: changes.files[at]?.examples,
    columns: data.files[at]?.columns,
    rows: ends[at],
  }));
}

function refuseCorrections(data: MarketData, { files }: Changes): void {
  const first = files.find(({ firstCorrection }) => firstCorrection)?.firstCorrection;
  if (!first) return;
  const total = files.reduce((sum, { corrected }) => sum + corrected, 0);
  const reason = `${first.sentence}. That makes ${counted(total, 'correction')} in all, and a correction needs --reason`;
  throw new Refusal('conflict', reason, data.locate(first.origin));
}

function* inGroups(columns: Iterable<SeriesColumn>): Generator<SeriesColumn[]> {
  let group: SeriesColumn[] = [];
  let values = 0;
  for (const column of columns) {
    group.push(column);
    values += column.length;
    if (values >= VALUES_PER_LOOK_UP) {
      yield group;
      [group, values] = [[], 0];
    }
  }
  yield group;
}
