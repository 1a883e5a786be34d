import { isCancelled, QUALITIES, recordKey, type SeriesKind } from '@plumbline/books';
import { toDay, toInstant } from '@plumbline/calendar';
import type { FactRecord, RecordKind } from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import {
  currentVersions,
  fieldsOf,
  inKeyOrder,
  isSeenBy,
  noPoints,
  type Points,
  RecordsStaged,
  type SeriesChunk,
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

  /** `position` is that of the chunk's FileImported. Imports come in their order. */
  add(chunk: LoggedEvent, position: number): void {
    if (SeriesStaged.is(chunk)) this.addSeries(chunk.data, position);
    if (!RecordsStaged.is(chunk)) return;
    const { kind, rows } = chunk.data;
    const versions = this.recordVersions(kind);
    for (const row of rows) {
      const fields = fieldsOf(chunk.data, row);
      versions.push({ key: recordKey(kind, fields), fields, position });
    }
    this.records.set(kind, versions);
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

  private addSeries({ kind, series }: SeriesChunk, position: number): void {
    const keyOf = kind === 'ticks' ? toInstant : toDay;
    for (const { name, quality = 'traded', at, values } of series) {
      const points = this.points[kind].get(name) ?? noPoints();
      this.points[kind].set(name, points);
      const rank = QUALITIES.indexOf(quality);
      at.forEach((text, row) => {
        const key = keyOf(text);
        if (key <= (points.keys.at(-1) ?? -Infinity)) this.unordered.add(points);
        points.keys.push(key);
        points.texts.push(values[row] ?? '');
        points.positions.push(position);
        points.ranks.push(rank);
      });
    }
  }
}
