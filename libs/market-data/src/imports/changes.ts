import {
  describeRecord,
  isCancelled,
  isSameNumber,
  isSameRecord,
  keyText,
  type MarketData,
  type ReadRecord,
  type SeriesColumn,
  type SeriesKind,
} from '@plumbline/books';
import { type Day, toDay, utcDayOf } from '@plumbline/calendar';
import type { FactRecord, RecordKind } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import type { Points } from '../read-model/blocks';

/** Consecutive values of a column that are all to be stored, and all come from one file. */
export interface SeriesRun {
  readonly column: SeriesColumn;
  readonly start: number;
  end: number;
  /** What the corrections among them replace, by index in the column. */
  readonly replaced: Map<number, { readonly was: string; readonly position: number }>;
}

export interface RecordChange extends ReadRecord {
  readonly replaced?: FactRecord;
}

const MOST_EXAMPLES = 100;

/** What one file would add to the record. */
export class FileChanges {
  added = 0;
  corrected = 0;
  firstDay: Day = Infinity;
  lastDay: Day = -Infinity;
  readonly runs: SeriesRun[] = [];
  readonly records: RecordChange[] = [];
  /** The correction on the earliest line, to show a person who gave no reason. */
  firstCorrection?: { readonly origin: number; readonly sentence: string };
  /** Some of the corrections, to show in a dry run. */
  readonly examples: string[] = [];

  spans(day: Day): void {
    if (day < this.firstDay) this.firstDay = day;
    if (day > this.lastDay) this.lastDay = day;
  }

  corrects(origin: number, sentence: () => string): void {
    if (this.corrected++ < MOST_EXAMPLES) this.examples.push(sentence());
    if (origin < (this.firstCorrection?.origin ?? Infinity)) this.firstCorrection = { origin, sentence: sentence() };
  }
}

/** Sorts what was read into new, corrected and unchanged, against what is on record. */
export class Changes {
  readonly files: readonly FileChanges[];

  constructor(
    private readonly data: MarketData,
    /** In a book, a cancelled row with nothing to cancel is simply absent, as it is in a back-test. */
    private readonly isWholeBook: boolean,
    /** The positions of earlier imports of the same files, whose quote units are to stay as they were read. */
    private readonly repeated: readonly number[],
  ) {
    this.files = data.files.map(() => new FileChanges());
  }

  compareSeries(kind: SeriesKind, column: SeriesColumn, recorded: Points): void {
    let cursor = 0;
    for (let at = 0; at < column.length; at++) {
      const key = column.key(at);
      const file = this.fileOf(column.origin(at));
      file.spans(kind === 'ticks' ? utcDayOf(key) : key);
      while ((recorded.keys[cursor] ?? Infinity) < key) cursor++;
      const was = recorded.keys[cursor] === key ? recorded.texts[cursor] : undefined;
      if (was !== undefined && isSameNumber(was, column.text(at))) continue;

      let run = file.runs.at(-1);
      if (run?.column !== column || run.end !== at)
        file.runs.push((run = { column, start: at, end: at, replaced: new Map() }));
      run.end++;
      if (was === undefined) file.added++;
      else {
        run.replaced.set(at, { was, position: recorded.positions[cursor] ?? NaN });
        const sentence = (): string =>
          `${column.name} for ${keyText(kind, key)} is on record as ${was}, not ${column.text(at)}`;
        file.corrects(column.origin(at), sentence);
      }
    }
  }

  compareRecord(kind: RecordKind, record: ReadRecord, recorded: FactRecord | undefined): void {
    const { fields, origin } = record;
    const file = this.fileOf(origin);
    file.spans(toDay(fields.date ?? ''));
    if (recorded && isSameRecord(kind, recorded.fields, fields)) return;
    // The first release recorded ZAr as ZAR. Loading that file again changes nothing, unless a reason asks it to.
    const inCapitals = fields.currency ? { ...fields, currency: fields.currency.toUpperCase() } : fields;
    if (recorded && this.repeated.includes(recorded.position) && isSameRecord(kind, recorded.fields, inCapitals))
      return;
    if (!recorded && isCancelled(fields)) {
      if (this.isWholeBook) return;
      throw new Refusal(
        'invalid',
        `${describeRecord(kind, fields)} is not on record, so it cannot be cancelled`,
        this.data.locate(origin),
      );
    }
    file.records.push({ ...record, replaced: recorded });
    if (!recorded) file.added++;
    else
      file.corrects(
        origin,
        () => `${describeRecord(kind, fields)} ${isCancelled(fields) ? 'cancels' : 'differs from'} the one on record`,
      );
  }

  private fileOf(origin: number): FileChanges {
    const file = this.files[this.data.fileIndexOf(origin)];
    if (!file) throw new RangeError(`No file holds line ${origin}`);
    return file;
  }
}
