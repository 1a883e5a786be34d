import { CANCELLED, isCancelled, QUALITIES, recordKey, type SeriesKind } from '@plumbline/books';
import type { FactRecord, Fields, RecordKind } from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import {
  currentVersions,
  fieldsOf,
  inKeyOrder,
  isSeenBy,
  keyReader,
  KINDS_THAT_REACH_BACK,
  noPoints,
  type Points,
  RecordsStaged,
  type SeriesPart,
  SeriesStaged,
  type View,
  within,
} from '@plumbline/market-data/plain';
import type { SeriesColumns } from '@plumbline/methodologies';

export interface RecordVersion extends FactRecord {
  readonly key: string;
}

/** Every version of some imports' facts, in memory. It answers as the platform's tables do, and from events alone. */
export class RecordedFacts {
  private readonly points: Record<SeriesKind, Map<string, Points>> = { observations: new Map(), ticks: new Map() };
  private readonly unordered = new Set<Points>();
  private readonly records = new Map<RecordKind, RecordVersion[]>();
  private readonly lastRead = new Map<RecordKind, { seen: string; records: FactRecord[] }>();
  private readonly recordKeys = new Set<string>();
  private readonly keyOf = { observations: keyReader('observations'), ticks: keyReader('ticks') };
  /** The positions that cancelled a value. */
  readonly cancellations = new Set<number>();
  /** The positions that corrected a record, or brought one that bears on days before its own. */
  readonly recordChanges = new Set<number>();

  /** `position` is that of the chunk's FileImported. Imports come in their order. */
  add(chunk: LoggedEvent, position: number): void {
    if (SeriesStaged.is(chunk))
      for (const series of chunk.data.series) this.addSeries(chunk.data.kind, series, position);
    if (!RecordsStaged.is(chunk)) return;
    const records = chunk.data.rows.map((row) => fieldsOf(chunk.data, row));
    this.addRecords(chunk.data.kind, records, position);
  }

  addRecords(kind: RecordKind, records: readonly Fields[], position: number): void {
    const versions = this.recordVersions(kind);
    for (const fields of records) {
      const key = recordKey(kind, fields);
      if (KINDS_THAT_REACH_BACK.includes(kind) || this.recordKeys.has(`${kind} ${key}`))
        this.recordChanges.add(position);
      this.recordKeys.add(`${kind} ${key}`);
      versions.push({ key, fields, position });
    }
    this.records.set(kind, versions);
  }

  addSeries(kind: SeriesKind, series: Pick<SeriesPart, 'name' | 'quality' | 'at' | 'values'>, position: number): void {
    const { name, quality = 'traded', at, values } = series;
    const points = this.points[kind].get(name) ?? noPoints();
    this.points[kind].set(name, points);
    const rank = QUALITIES.indexOf(quality);
    at.forEach((text, row) => {
      const key = this.keyOf[kind](text);
      if (key <= (points.keys.at(-1) ?? -Infinity)) this.unordered.add(points);
      if (values[row] === CANCELLED) this.cancellations.add(position);
      points.keys.push(key);
      points.texts.push(values[row] ?? '');
      points.positions.push(position);
      points.ranks.push(rank);
    });
  }

  /** The series that have any version here. */
  names(kind: SeriesKind): string[] {
    return [...this.points[kind].keys()];
  }

  recordVersions(kind: RecordKind): RecordVersion[] {
    return this.records.get(kind) ?? [];
  }

  /** The same list for as long as the same imports are seen. */
  inForce(kind: RecordKind, view: View): readonly FactRecord[] {
    const versions = this.recordVersions(kind).filter(({ position }) => isSeenBy(view, position));
    const seen = [versions.length, ...(view.without ?? [])].join();
    const last = this.lastRead.get(kind);
    if (last?.seen === seen) return last.records;
    const newest = new Map(versions.map((version) => [version.key, version]));
    const records = [...newest.values()].filter(({ fields }) => !isCancelled(fields));
    this.lastRead.set(kind, { seen, records });
    return records;
  }

  versions(kind: SeriesKind, name: string): Points {
    const points = this.points[kind].get(name) ?? noPoints();
    if (!this.unordered.delete(points)) return points;
    const ordered = inKeyOrder(points);
    this.points[kind].set(name, ordered);
    return ordered;
  }

  /** The values in a range of keys, after the last one before it. */
  columns(kind: SeriesKind, name: string, range: readonly [number, number], view: View): SeriesColumns {
    const { keys, texts, positions } = currentVersions(within(this.versions(kind, name), range, view));
    return {
      keys: new Float64Array(keys),
      values: new Float64Array(texts.map(Number)),
      positions: new Float64Array(positions),
      lastKey: keys.at(-1) ?? -Infinity,
    };
  }
}
