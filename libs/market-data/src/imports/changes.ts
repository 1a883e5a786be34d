import {
  dateOfRecord,
  CANCELLED,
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
import type { Replaced } from '../events';
import type { Points } from '../read-model/blocks';

type ReplacedValue = Omit<Replaced<string>, 'row'>;

/** Consecutive values of a column that are all to be stored, and all come from one file. */
export interface SeriesRun {
  readonly column: Pick<SeriesColumn, 'name' | 'quality' | 'key' | 'text'>;
  readonly start: number;
  end: number;
  /** What the corrections among them replace, by index in the column. */
  readonly replaced: Map<number, ReplacedValue>;
}

export interface RecordChange extends ReadRecord {
  readonly replaced?: FactRecord;
}

export const MOST_EXAMPLES = 100;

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

  /** Has one value of a column stored. They come in the column's order. */
  stores(column: SeriesRun['column'], at: number, replaced?: ReplacedValue): void {
    let run = this.runs.at(-1);
    if (run?.column !== column || run.end !== at)
      this.runs.push((run = { column, start: at, end: at, replaced: new Map() }));
    run.end++;
    if (replaced) run.replaced.set(at, replaced);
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

  /** `recorded` has every version of the column's quality. */
  compareSeries(kind: SeriesKind, column: SeriesColumn, recorded: Points): void {
    let newest = -1;
    for (let at = 0; at < column.length; at++) {
      const key = column.key(at);
      const file = this.fileOf(column.origin(at));
      file.spans(kind === 'ticks' ? utcDayOf(key) : key);
      while ((recorded.keys[newest + 1] ?? Infinity) <= key) newest++;
      const was = newest >= 0 && recorded.keys[newest] === key ? recorded.texts[newest] : undefined;
      if (was !== undefined && isSameNumber(was, column.text(at))) continue;

      if (was === undefined && column.isCancelled(at)) {
        if (this.isWholeBook) continue;
        const reason = `${column.name} has no ${kind === 'ticks' ? 'tick' : `${column.quality} value`} on record for ${keyText(kind, key)}, so it cannot be cancelled`;
        throw new Refusal('invalid', reason, this.data.locate(column.origin(at)));
      }
      // After a cancellation a value is new. The very one that was cancelled is not, or a file sent twice would bring it back.
      if (
        was === undefined ||
        (was === CANCELLED && !isSameNumber(recorded.texts[newest - 1] ?? '', column.text(at)))
      ) {
        file.stores(column, at);
        file.added++;
        continue;
      }
      file.stores(column, at, { was, position: recorded.positions[newest] ?? NaN });
      file.corrects(column.origin(at), () =>
        describeCorrection(`${column.name} for ${keyText(kind, key)}`, was, column.text(at)),
      );
    }
  }

  compareRecord(kind: RecordKind, record: ReadRecord, recorded: FactRecord | undefined): void {
    const { fields, origin } = record;
    const file = this.fileOf(origin);
    file.spans(toDay(dateOfRecord(fields)));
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

function describeCorrection(subject: string, was: string, now: string): string {
  if (was === CANCELLED) return `${subject} was cancelled, and ${now} would be on record again`;
  return `${subject} is on record as ${was}, ${now === CANCELLED ? 'and would be cancelled' : `not ${now}`}`;
}
