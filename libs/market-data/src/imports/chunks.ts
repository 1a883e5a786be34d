import { columnsOf, type FileKind, isSeriesKind, keyText, RECORD_LAYOUTS, type SeriesKind } from '@plumbline/books';
import type { RecordKind } from '@plumbline/engine';
import type { UncommittedEvent } from '@plumbline/event-log';
import { RecordsStaged, SeriesStaged, type StagedSeries } from '../events';
import type { FileChanges, RecordChange, SeriesRun } from './changes';

/** With the last item and the envelope, a chunk stays under 512 KiB. A name counts twice, as it may be in `newNames`. */
const CHUNK_BYTES = 448 * 1024;
const QUOTES_AND_COMMAS = 6;

export function chunksOf(kind: FileKind, { runs, records }: FileChanges): Iterable<UncommittedEvent<object>> {
  return isSeriesKind(kind) ? seriesChunks(kind, runs) : recordChunks(kind, records);
}

function* seriesChunks(kind: SeriesKind, runs: readonly SeriesRun[]): Generator<UncommittedEvent<object>> {
  const dates = new Map<number, string>();
  let series: StagedSeries[] = [];
  let bytes = 0;
  for (const { column, start, end, replaced } of runs) {
    for (let index = start; index < end; index++) {
      let staged = series.at(-1);
      const quality = column.quality === 'traded' ? undefined : column.quality;
      if (staged?.name !== column.name || staged.quality !== quality) {
        series.push((staged = { name: column.name, quality, at: [], values: [], replaces: [] }));
        bytes += sizeOf(staged) + sizeOf(column.name);
      }
      const key = column.key(index);
      const at = dates.get(key) ?? keyText(kind, key);
      if (kind === 'observations') dates.set(key, at);
      const value = column.text(index);
      const old = replaced.get(index);
      if (old) {
        staged.replaces.push({ row: staged.at.length, ...old });
        bytes += sizeOf(staged.replaces.at(-1));
      }
      staged.at.push(at);
      staged.values.push(value);
      bytes += at.length + value.length + QUOTES_AND_COMMAS;
      if (bytes >= CHUNK_BYTES) {
        yield SeriesStaged.of({ kind, series });
        [series, bytes] = [[], 0];
      }
    }
  }
  if (series.length > 0) yield SeriesStaged.of({ kind, series });
}

function* recordChunks(kind: RecordKind, records: readonly RecordChange[]): Generator<UncommittedEvent<object>> {
  const { required, optional } = columnsOf(kind);
  const columns = [...required, ...optional];
  const rowOf = ({ fields }: RecordChange): string[] => columns.map((column) => fields[column] ?? '');
  for (let start = 0, end = 0; start < records.length; start = end) {
    for (let bytes = 0, record; bytes < CHUNK_BYTES && (record = records[end]); end++) {
      bytes +=
        sizeOf(rowOf(record)) +
        sizeOf(record.fields[RECORD_LAYOUTS[kind].key[0]] ?? '') +
        (record.replaced ? sizeOf(record.replaced) + 20 : 0);
    }
    const chunk = records.slice(start, end);
    const replaces = chunk.flatMap(({ replaced }, row) =>
      replaced ? [{ row, was: replaced.fields, position: replaced.position }] : [],
    );
    yield RecordsStaged.of({ kind, columns, rows: chunk.map(rowOf), replaces });
  }
}

function sizeOf(item: unknown): number {
  return Buffer.byteLength(JSON.stringify(item)) + 1;
}
