import { Injectable } from '@nestjs/common';
import { isCancelled, type SeriesKind } from '@plumbline/books';
import { type Day, MICROS_PER_DAY } from '@plumbline/calendar';
import { type FactRecord, type FactSheet, type Needs, NO_FACTS, type RecordKind } from '@plumbline/engine';
import { type Definition, methodologyOf, type SeriesColumns } from '@plumbline/methodologies';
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
  private readonly kept = new Map<
    RecordKind,
    { readonly lastImport: number; readonly records: readonly FactRecord[] }
  >();

  constructor(
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
  ) {}

  async calendar(definition: Definition, knownAt: number): Promise<FactSheet> {
    return { ...NO_FACTS, records: { calendars: await this.inForce('calendars', knownAt, [definition.calendar]) } };
  }

  /** What the engine needs before it can say which series it reads. */
  async reference(definition: Definition, knownAt: number): Promise<FactSheet> {
    const records = { ...(await this.calendar(definition, knownAt)).records };
    for (const kind of methodologyOf(definition).reference ?? []) records[kind] = await this.allInForce(kind, knownAt);
    return { ...NO_FACTS, records };
  }

  /** Records about securities are many and seldom change, so the last list that was read of each kind is kept. */
  async allInForce(kind: RecordKind, knownAt: number): Promise<readonly FactRecord[]> {
    const lastImport = await this.records.lastImportOf(kind, knownAt);
    const kept = this.kept.get(kind);
    if (kept?.lastImport === lastImport) return kept.records;
    const records = await this.inForce(kind, knownAt);
    this.kept.set(kind, { lastImport, records });
    return records;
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
