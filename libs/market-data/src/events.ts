import type { FileKind, Quality, SeriesKind } from '@plumbline/books';
import type { Fields, RecordKind } from '@plumbline/engine';
import { EventType } from '@plumbline/event-log/plain';
import { counted } from '@plumbline/refusal';

/** Every import closes on this one stream, so that two imports cannot both take one value for new. */
export const MARKET_DATA_STREAM = 'market-data';

/** Records of these kinds can bear on days before their own date. */
export const KINDS_THAT_REACH_BACK: readonly RecordKind[] = ['calendars', 'schedules', 'futures'];

/** What a correction replaces, and the position at which that became known. */
export interface Replaced<Value> {
  /** Which of the chunk's values or rows replaces it. */
  readonly row: number;
  readonly was: Value;
  readonly position: number;
}

export interface StagedSeries {
  readonly name: string;
  /** Absent for traded prices. */
  readonly quality?: Quality;
  /** Dates, or instants for ticks, oldest first. */
  readonly at: string[];
  /** Decimal text, as given, or `cancelled` where the value is withdrawn. */
  readonly values: string[];
  readonly replaces: Replaced<string>[];
}

interface Chunk {
  /** The series and subjects that no committed import has held before. Each takes the next number. */
  readonly newNames?: readonly string[];
}

export interface SeriesChunk extends Chunk {
  readonly kind: SeriesKind;
  readonly series: readonly StagedSeries[];
}

export interface RecordsChunk extends Chunk {
  readonly kind: RecordKind;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly replaces: readonly Replaced<Fields>[];
}

export interface Tally {
  readonly added: number;
  readonly corrected: number;
  /** Rows that were on record already, or that repeat another. They are not stored again. */
  readonly unchanged: number;
  /** Rows marked as having no value. */
  readonly skipped: number;
}

export interface ImportedFile extends Tally {
  readonly file: string;
  readonly sha256: string;
  readonly kind: FileKind;
  /** How it was read: its format, and any column, date order and decimal mark that were chosen. */
  readonly reading?: string;
  /** The dates that the file spans. */
  readonly from?: string;
  readonly to?: string;
  readonly source: string;
  readonly reason?: string;
  /** The position of the imported file that this one undoes. */
  readonly reverses?: number;
  /** The secret from which the salts of its parts are made. Imports of format 1 have none, and no `ImportCommitted`. */
  readonly salt?: string;
  /** The stream that holds the file's chunks, and how many it holds. */
  readonly staged: { readonly stream: string; readonly chunks: number };
}

/** All that an extract shows of a file that its index does not read. */
export interface CommittedFile extends Pick<ImportedFile, 'kind' | 'from' | 'to'> {
  /** The numbers of its series or subjects, in order and in ranges such as `1-40,52`. A number comes once for each run. */
  readonly holds: string;
  readonly parts: number;
  /** Of the Merkle tree of its parts, in base64. */
  readonly root: string;
}

export const ImportCommitted = new EventType<{ readonly files: readonly CommittedFile[] }>({
  name: 'ImportCommitted',
  stream: MARKET_DATA_STREAM,
  meaning:
    'Holds a hash of each file whose `FileImported` follows it, by which an extract proves one series without showing the others.',
  describe: ({ files }) => ({ sentence: `Recorded the hash of ${counted(files.length, 'file')}, for extracts.` }),
});

export const SeriesStaged = new EventType<SeriesChunk>({
  name: 'SeriesStaged',
  stream: 'import-UUID',
  meaning: 'One chunk of a file of observations or ticks. It counts only once a `FileImported` names its stream.',
  describe: ({ kind, series }) => {
    const values = series.reduce((total, { at }) => total + at.length, 0);
    return {
      sentence: `Staged ${counted(values, 'row')} of ${kind}, in ${counted(series.length, 'series', 'series')}.`,
    };
  },
});

export const RecordsStaged = new EventType<RecordsChunk>({
  name: 'RecordsStaged',
  stream: 'import-UUID',
  meaning:
    'One chunk of any other data file, such as bonds or corporate events. It counts only once a `FileImported` names its stream.',
  describe: ({ kind, rows }) => ({ sentence: `Staged ${counted(rows.length, 'row')} of ${kind}.` }),
});

export const FileImported = new EventType<ImportedFile>({
  name: 'FileImported',
  stream: MARKET_DATA_STREAM,
  meaning: "A file was imported. All of its new and corrected facts become known at this event's position.",
  describe: ({ file, kind, source, added, corrected, reason, reverses }) => ({
    sentence:
      (reverses === undefined
        ? `Imported ${kind} from ${file}${source === file ? '' : ` (${source})`}: ${added} new, ${corrected} corrected.`
        : `Reversed the import at position ${reverses}: ${counted(corrected, 'row')} of ${kind} restored or cancelled.`) +
      (reason ? ` Reason: ${reason}` : ''),
  }),
});

export const MARKET_DATA_EVENTS: readonly EventType[] = [SeriesStaged, RecordsStaged, ImportCommitted, FileImported];

export function fieldsOf({ columns }: RecordsChunk, row: readonly string[]): Fields {
  return Object.fromEntries(columns.flatMap((column, at) => (row[at] ? [[column, row[at]]] : [])));
}
