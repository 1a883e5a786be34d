import { Injectable } from '@nestjs/common';
import { isCancelled, type SeriesKind } from '@plumbline/books';
import type { Day } from '@plumbline/calendar';
import {
  type FactRecord,
  type FactSheet,
  type IndexRules,
  type Needs,
  NO_FACTS,
  type RecordKind,
  securityRecordKindsIn,
  seriesColumns,
  versionsOf,
} from '@plumbline/engine';
import { batched } from '@plumbline/event-log';
import type { SeriesColumns } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';
import { tickRange } from '../read-model/blocks';
import { type KeyedRecord, RecordStore } from './record-store';
import { SeriesStore } from './series-store';
import type { View } from './view';

export interface FactWindow extends View {
  readonly through: Day;
  /** A replay knows its days already, so it need not ask how far each series goes on. */
  readonly isReplay?: boolean;
}

interface Question {
  readonly kind: SeriesKind;
  readonly names: readonly string[];
  readonly range: readonly [number, number];
  readonly window: FactWindow;
}

/** Gives the engine the facts as they were known at a position. */
@Injectable()
export class FactStore {
  private readonly kept = new Map<
    RecordKind,
    { readonly lastImport: number; readonly records: readonly KeyedRecord[] }
  >();

  /** Indexes that read the same days at the same time share one read of each series. */
  private readonly read = batched(
    (asked: readonly [Question, ...Question[]]) =>
      this.readColumns({ ...asked[0], names: [...new Set(asked.flatMap(({ names }) => names))] }),
    ({ kind, range, window: { knownAt, without, isReplay } }) =>
      JSON.stringify([kind, range, knownAt, without, isReplay]),
  );

  constructor(
    private readonly series: SeriesStore,
    private readonly records: RecordStore,
  ) {}

  async calendars(rules: IndexRules, view: View): Promise<FactSheet> {
    return {
      ...NO_FACTS,
      records: {
        calendars: await this.inForce(
          'calendars',
          view,
          versionsOf(rules).map(({ definition }) => definition.calendar),
        ),
      },
    };
  }

  /** What the engine needs before it can say which series it reads. */
  async reference(rules: IndexRules, view: View): Promise<FactSheet> {
    const records = { ...(await this.calendars(rules, view)).records };
    for (const kind of securityRecordKindsIn(rules)) records[kind] = await this.allInForce(kind, view);
    return { ...NO_FACTS, records };
  }

  /** Records about securities are many, so the last list of each kind is kept, and only later imports are read. */
  async allInForce(kind: RecordKind, view: View): Promise<readonly FactRecord[]> {
    if (view.without?.length) return this.inForce(kind, view);
    const lastImport = await this.records.lastImportOf(kind, view.knownAt);
    const earlier = this.kept.get(kind);
    if (earlier?.lastImport === lastImport) return earlier.records;
    const known = earlier && earlier.lastImport < lastImport ? earlier : { lastImport: 0, records: [] };
    const since = await this.records.newestBetween(kind, known.lastImport, lastImport);
    // Of several that read at once, all take the first list, which the engine then indexes once.
    const first = this.kept.get(kind);
    if (first?.lastImport === lastImport) return first.records;
    const records = inForceAfter(known.records, since);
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

  withdrawalsBetween(after: number, through: number): Promise<number[]> {
    return this.records.withdrawalsBetween(after, through);
  }

  private async columns(
    kind: SeriesKind,
    names: readonly string[],
    range: Question['range'],
    window: FactWindow,
  ): Promise<Map<string, SeriesColumns>> {
    if (names.length === 0) return new Map();
    const all = await this.read({ kind, names, range, window });
    return new Map(names.map((name) => [name, all.get(name) ?? seriesColumns([])]));
  }

  private async readColumns({ kind, names, range: [from, to], window }: Question): Promise<Map<string, SeriesColumns>> {
    const [all, lastKeys] = await Promise.all([
      this.series.columns(
        kind,
        names.map((name) => ({ name, from, to })),
        window,
      ),
      window.isReplay || kind === 'ticks' ? undefined : this.series.lastKeys(kind, names, window.knownAt),
    ]);
    return new Map(
      [...all].map(([name, columns]) => {
        // A view that leaves out a cancellation still has the value.
        const lastKey = Math.max(lastKeys?.get(name) ?? -Infinity, columns.keys.at(-1) ?? -Infinity);
        return [name, { ...columns, lastKey }];
      }),
    );
  }
}

/** Sorted, so that a list does not depend on which was kept before it. */
function inForceAfter(earlier: readonly KeyedRecord[], later: readonly KeyedRecord[]): KeyedRecord[] {
  const replaced = new Set(later.map(({ key }) => key));
  return [
    ...earlier.filter(({ key }) => !replaced.has(key)),
    ...later.filter(({ fields }) => !isCancelled(fields)),
  ].sort((a, b) => compareText(a.key, b.key));
}
