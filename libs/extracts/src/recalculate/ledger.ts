import { isSeriesKind } from '@plumbline/books';
import { type Day, toDay } from '@plumbline/calendar';
import {
  type FactSheet,
  type IndexRules,
  type IndexState,
  type Needs,
  needsOf,
  NO_FACTS,
  parentTickersOf,
  type Point,
  type RecordKind,
  ResolvedRules,
  securityRecordKindsIn,
  seriesColumns,
  tickersOf,
} from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import { indexOf, LevelsRestated, streamOf } from '@plumbline/indexes/plain';
import {
  type About,
  FileImported,
  type ImportedFile,
  isSeenBy,
  MARKET_DATA_STREAM,
  type RecordsPart,
  type SeriesPart,
  tickRange,
  type View,
} from '@plumbline/market-data/plain';
import type { SeriesColumns } from '@plumbline/methodologies';
import { History, type Issue, type Streams } from './history';
import { RecordedFacts } from './recorded-facts';

export interface ParentLevel extends Point {
  readonly text: string;
  readonly issue: Issue;
}

export { viewOf } from '@plumbline/indexes/plain';

/** An imported file of which something is shown. It became known at `position`. */
export interface ShownImport extends Pick<LoggedEvent, 'position' | 'actor' | 'time'> {
  readonly data: Omit<About, 'salt'> & Pick<ImportedFile, 'kind' | 'from' | 'to'>;
}

/** One that was committed to in parts, with those of them that are shown. */
export interface ShownParts extends ShownImport {
  readonly parts: readonly (SeriesPart | RecordsPart)[];
}

export function recordKindsOf(rules: IndexRules): RecordKind[] {
  return ['calendars', 'disruptions', ...securityRecordKindsIn(rules)];
}

/** One index's history and inputs, made from events alone: no table and no snapshot is trusted. */
export class Ledger {
  readonly history: History;
  readonly facts = new RecordedFacts();
  /** Oldest first. */
  readonly imports: readonly ShownImport[];
  /** By ticker: every level that the index's parents ever published, in the order of publication. */
  readonly parents = new Map<string, ParentLevel[]>();
  /** The positions that may have taken a fact away. */
  readonly withdrawals: readonly number[];
  /** What data of format 1 made the extract disclose, or leave unproved. */
  readonly warnings: string[] = [];

  constructor(
    readonly index: string,
    readonly streams: Streams,
    inParts: readonly ShownParts[] = [],
    /** By the position of a publication, the state after it. */
    readonly openings: ReadonlyMap<number, IndexState> = new Map(),
  ) {
    this.history = new History(index, streams);
    const whole = FileImported.among(streams.get(MARKET_DATA_STREAM) ?? []).filter(({ data }) =>
      streams.has(data.staged.stream),
    );
    const imports = [...whole, ...inParts].sort((a, b) => a.position - b.position);
    for (const each of imports) this.addImport(each);
    this.imports = imports;
    const others = [...streams.keys()].flatMap((stream) => indexOf(stream) ?? []).filter((other) => other !== index);
    for (const other of others) this.addParent(new History(other, streams));
    const restated = LevelsRestated.among(others.flatMap((other) => streams.get(streamOf(other)) ?? []));
    const { cancellations, recordChanges } = this.facts;
    this.withdrawals = [...cancellations, ...recordChanges, ...restated.map(({ position }) => position)];
  }

  /** What a run from a state reads. */
  factsFor(rules: IndexRules, previous: IndexState | undefined, through: Day, view: View): FactSheet {
    const reference = this.reference(rules, view);
    return this.complete(reference, needsOf(new ResolvedRules(rules, reference), previous, through), through, view);
  }

  /** What the engine needs before it can say which series it reads. */
  reference(rules: IndexRules, view: View): FactSheet {
    const kinds = recordKindsOf(rules);
    return { ...NO_FACTS, records: Object.fromEntries(kinds.map((kind) => [kind, this.facts.inForce(kind, view)])) };
  }

  complete(reference: FactSheet, needs: Needs, through: Day, view: View): FactSheet {
    const seriesOf = (name: string): SeriesColumns =>
      this.parents.has(name)
        ? seriesColumns(this.parentLevels(name, [needs.from, through], view))
        : this.facts.columns('observations', name, [needs.from, through], view);
    const ticksOf = (name: string): SeriesColumns =>
      this.facts.columns('ticks', name, tickRange(needs.from, through), view);
    return {
      ...reference,
      series: new Map([...needs.series, ...this.parents.keys()].map((name) => [name, seriesOf(name)])),
      ticks: new Map(needs.ticks.map((name) => [name, ticksOf(name)])),
      tickers: new Set(this.parents.keys()),
    };
  }

  /** The levels in a range of days, after the last one before it. */
  parentLevels(ticker: string, [from, through]: readonly [Day, Day], view: View): ParentLevel[] {
    const seen = (this.parents.get(ticker) ?? []).filter(
      ({ key, position, issue: { until = Infinity } }) =>
        key <= through && isSeenBy(view, position) && !isSeenBy(view, until),
    );
    const levels = [...new Map(seen.map((level) => [level.key, level])).values()].sort((a, b) => a.key - b.key);
    return levels.slice(
      Math.max(
        levels.findLastIndex(({ key }) => key < from),
        0,
      ),
    );
  }

  private addImport(imported: LoggedEvent<ImportedFile> | ShownParts): void {
    const { position, data } = imported;
    if (!('parts' in imported)) {
      for (const chunk of this.streams.get(imported.data.staged.stream) ?? []) this.facts.add(chunk, position);
      return;
    }
    for (const part of imported.parts) {
      if (isSeriesKind(data.kind)) this.facts.addSeries(data.kind, part as SeriesPart, position);
      else this.facts.addRecords(data.kind, (part as RecordsPart).records, position);
    }
  }

  private addParent(parent: History): void {
    const { issues } = parent;
    const tickers = new Set([
      ...tickersOf(parent.rules().definition),
      ...issues.flatMap(({ levels }) => levels.map(({ ticker }) => ticker)),
    ]);
    for (const name of parentTickersOf(this.history.rules()).filter((each) => tickers.has(each))) {
      const levelsOf = (issue: Issue): ParentLevel[] =>
        issue.levels
          .filter(({ ticker }) => ticker === name)
          .map(({ date, level }) => ({
            key: toDay(date),
            value: Number(level),
            text: level,
            position: issue.madeKnownBy.position,
            issue,
          }));
      this.parents.set(name, issues.flatMap(levelsOf));
    }
  }
}
