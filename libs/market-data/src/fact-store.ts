import { Injectable } from '@nestjs/common';
import { isCancelled, type SeriesKind } from '@plumbline/books';
import { type Day, MICROS_PER_DAY } from '@plumbline/calendar';
import { type FactRecord, type FactSheet, type Needs, NO_FACTS, type RecordKind } from '@plumbline/engine';
import type { Definition, SeriesColumns } from '@plumbline/methodologies';
import { currentVersions } from './blocks';
import { RecordStore } from './record-store';
import { SeriesStore } from './series-store';

export interface FactWindow {
  readonly through: Day;
  readonly knownAt: number;
  /** A replay knows its days already, so it need not ask how far each series goes on. */
  readonly isReplay?: boolean;
}

/** Gives the engine the facts as they were known at a position. */
@Injectable()
export class FactStore {
  constructor(
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
  ) {}

  /** What the engine needs before it can say which series it reads. */
  async reference(definition: Definition, knownAt: number): Promise<FactSheet> {
    return { ...NO_FACTS, records: { calendars: await this.inForce('calendars', knownAt, [definition.calendar]) } };
  }

  async complete(reference: FactSheet, needs: Needs, window: FactWindow): Promise<FactSheet> {
    // A day in any time zone lies within a day either side of the same day in UTC.
    const [firstTick, lastTick] = [(needs.from - 1) * MICROS_PER_DAY, (window.through + 2) * MICROS_PER_DAY];
    const [series, ticks, disruptions] = await Promise.all([
      this.columns('observations', needs.series, [needs.from, window.through], window),
      this.columns('ticks', needs.ticks, [firstTick, lastTick], window),
      this.inForce('disruptions', window.knownAt, needs.series),
    ]);
    return { ...reference, series, ticks, records: { ...reference.records, disruptions } };
  }

  async inForce(kind: RecordKind, knownAt: number, subjects?: readonly string[]): Promise<FactRecord[]> {
    return (await this.records.newest(kind, knownAt, subjects)).filter(({ fields }) => !isCancelled(fields));
  }

  private async columns(
    kind: SeriesKind,
    names: readonly string[],
    [from, to]: readonly [number, number],
    { knownAt, isReplay }: FactWindow,
  ): Promise<Map<string, SeriesColumns>> {
    const [versions, lastKeys] = await Promise.all([
      this.series.versions(
        kind,
        names.map((name) => ({ name, from, to })),
        knownAt,
      ),
      isReplay || kind === 'ticks' ? undefined : this.series.lastKeys(kind, names, knownAt),
    ]);
    return new Map(
      [...versions].map(([name, all]) => {
        const { keys, texts, positions } = currentVersions(all, (key, nextKey) => nextKey >= from && key <= to);
        const lastKey = lastKeys?.get(name) ?? keys.at(-1) ?? -Infinity;
        const values = new Float64Array(texts.map(Number));
        return [name, { keys: new Float64Array(keys), values, positions: new Float64Array(positions), lastKey }];
      }),
    );
  }
}
