import {
  dateOfRecord,
  CANCELLED,
  describeRecord,
  isCancelled,
  isSameNumber,
  isSameRecord,
  recordKey,
  type SeriesKind,
} from '@plumbline/books';
import { type Instant, toDay, toInstant, utcDayOf } from '@plumbline/calendar';
import type { FactRecord } from '@plumbline/engine';
import { Refusal } from '@plumbline/refusal';
import { fieldsOf, type RecordsChunk, type StagedSeries } from '../events';
import { ofQuality, type Points } from '../read-model/blocks';
import { FileChanges, MOST_EXAMPLES } from './changes';
import { whyInFuture } from './future-dates';

/**
 * What undoes one imported file: each row goes back to what it replaced, or is cancelled if it replaced nothing. Rows
 * are compared by content, so one that was changed and then changed back can still be reversed.
 */
export class FileReversal {
  readonly changes: FileChanges = new FileChanges();
  /** How many rows are already as they were before the import. */
  unchanged = 0;
  /** How many rows a later import has changed again. They are left alone. */
  skipped = 0;
  /** The first of those. */
  readonly changedSince: string[] = [];

  constructor(private readonly now: Instant) {}

  /** `recorded` has every version of the series' values. */
  undoSeries(
    kind: SeriesKind,
    { name, quality = 'traded', at, values, replaces }: StagedSeries,
    recorded: Points,
  ): void {
    const keys = at.map((text) => keyOf(kind, text));
    const replaced = new Map(replaces.map(({ row, was }) => [row, was]));
    const text = (row: number): string => replaced.get(row) ?? CANCELLED;
    const column = { name, quality, key: (row: number): number => keys[row] ?? NaN, text };
    const versions = ofQuality(recorded, quality);
    let newest = -1;
    keys.forEach((key, row) => {
      while ((versions.keys[newest + 1] ?? Infinity) <= key) newest++;
      const [was, position] = [versions.texts[newest], versions.positions[newest]];
      const subject = `${name} for ${at[row] ?? ''}`;
      if (versions.keys[newest] !== key || was === undefined || position === undefined)
        throw new RangeError(`${subject} was imported, and is not on record`);
      if (isSameNumber(was, text(row))) this.unchanged++;
      else if (!isSameNumber(was, values[row] ?? '')) this.skip(`${subject} is ${was} since position ${position}`);
      else {
        const why = text(row) === CANCELLED ? undefined : whyInFuture(kind, key, this.now);
        if (why) throw new Refusal('conflict', `it would restore ${subject}, which ${why}`);
        this.changes.spans(kind === 'ticks' ? utcDayOf(key) : key);
        this.changes.stores(column, row, { was, position });
        this.changes.corrects(row, () => `${subject}: ${was} → ${text(row)}`);
      }
    });
  }

  /** `recorded` has the newest version of each record, by its key. */
  undoRecords(chunk: RecordsChunk, recorded: ReadonlyMap<string, FactRecord>): void {
    const { kind, rows, replaces } = chunk;
    const replaced = new Map(replaces.map(({ row, was }) => [row, was]));
    rows.forEach((cells, row) => {
      const imported = fieldsOf(chunk, cells);
      const fields = replaced.get(row) ?? { ...imported, [CANCELLED]: 'true' };
      const newest = recorded.get(recordKey(kind, imported));
      const subject = describeRecord(kind, imported);
      if (!newest) throw new RangeError(`${subject} was imported, and is not on record`);
      if (isSameRecord(kind, newest.fields, fields)) this.unchanged++;
      else if (!isSameRecord(kind, newest.fields, imported))
        this.skip(
          `${subject} was ${isCancelled(newest.fields) ? 'cancelled' : 'changed'} at position ${newest.position}`,
        );
      else {
        this.changes.spans(toDay(dateOfRecord(fields)));
        this.changes.records.push({
          fields,
          origin: row,
          replaced: { fields: newest.fields, position: newest.position },
        });
        this.changes.corrects(row, () => `${subject}: ${isCancelled(fields) ? 'cancelled' : 'restored'}`);
      }
    });
  }

  private skip(sentence: string): void {
    if (this.skipped++ < MOST_EXAMPLES) this.changedSince.push(sentence);
  }
}

export function keyOf(kind: SeriesKind, text: string): number {
  return kind === 'ticks' ? toInstant(text) : toDay(text);
}
