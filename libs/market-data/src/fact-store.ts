import { Injectable } from '@nestjs/common';
import { isCancelled, type SeriesKind } from '@plumbline/books';
import { type Day } from '@plumbline/calendar';
import {
  type FactRecord,
  type FactSheet,
  type Mandate,
  type Needs,
  NO_FACTS,
  type RecordKind,
  versionsOf,
} from '@plumbline/engine';
import { methodologyOf, type SeriesColumns } from '@plumbline/methodologies';
import { currentVersions, tickRange } from './blocks';
import { RecordStore } from './record-store';
import { SeriesStore } from './series-store';
import type { View } from './view';

export interface FactWindow extends View {
  readonly through: Day;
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

  async calendars(mandate: Mandate, view: View): Promise<FactSheet> {
    return {
      ...NO_FACTS,
      records: {
        calendars: await this.inForce(
          'calendars',
          view,
          versionsOf(mandate).map(({ definition }) => definition.calendar),
        ),
      },
    };
  }

  /** What the engine needs before it can say which series it reads. */
  async reference(mandate: Mandate, view: View): Promise<FactSheet> {
    const records = { ...(await this.calendars(mandate, view)).records };
    for (const kind of methodologyOf(mandate.definition).reference ?? [])
      records[kind] = await this.allInForce(kind, view);
    return { ...NO_FACTS, records };
  }

  /** Records about securities are many and seldom change, so the last list that was read of each kind is kept. */
  private async allInForce(kind: RecordKind, view: View): Promise<readonly FactRecord[]> {
    if (view.without?.length) return this.inForce(kind, view);
    const lastImport = await this.records.lastImportOf(kind, view.knownAt);
    const kept = this.kept.get(kind);
    if (kept?.lastImport === lastImport) return kept.records;
    const records = await this.inForce(kind, view);
    this.kept.set(kind, { lastImport, records });
    return records;
  }

  async complete(reference: FactSheet, needs: Needs, window: FactWindow): Promise<FactSheet> {
    const [series, ticks, disruptions] = await Promise.all([
      this.columns('observations', needs.series, [needs.from, window.through], window),
      this.columns('ticks', needs.ticks, tickRange(needs.from, window.through), window),
      this.inForce('disruptions', window, needs.series),
    ]);
    return { ...reference, series, ticks, records: { ...reference.records, disruptions } };
  }

  async inForce(kind: RecordKind, view: View, subjects?: readonly string[]): Promise<FactRecord[]> {
    return (await this.records.newest(kind, view, subjects)).filter(({ fields }) => !isCancelled(fields));
  }

  private async columns(
    kind: SeriesKind,
    names: readonly string[],
    [from, to]: readonly [number, number],
    window: FactWindow,
  ): Promise<Map<string, SeriesColumns>> {
    const [versions, lastKeys] = await Promise.all([
      this.series.versions(
        kind,
        names.map((name) => ({ name, from, to })),
        window,
      ),
      window.isReplay || kind === 'ticks' ? undefined : this.series.lastKeys(kind, names, window.knownAt),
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
