import { type Day, toDay } from '@plumbline/calendar';
import {
  type FactSheet,
  type IndexRules,
  type Needs,
  NO_FACTS,
  parentTickersOf,
  type Point,
  type RecordKind,
  securityRecordKindsIn,
  seriesColumns,
  tickersOf,
} from '@plumbline/engine';
import type { LoggedEvent } from '@plumbline/event-log/plain';
import { indexOf } from '@plumbline/indexes/plain';
import {
  FileImported,
  type ImportedFile,
  isSeenBy,
  MARKET_DATA_STREAM,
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

export function viewOf({ inputsAt, without }: Issue): View {
  return { knownAt: inputsAt, without };
}

export function recordKindsOf(rules: IndexRules): RecordKind[] {
  return ['calendars', 'disruptions', ...securityRecordKindsIn(rules)];
}

/** One index's history and inputs, made from events alone: no table and no snapshot is trusted. */
export class Ledger {
  readonly history: History;
  readonly facts = new RecordedFacts();
  readonly imports: readonly LoggedEvent<ImportedFile>[];
  /** By ticker: every level that the index's parents ever published, in the order of publication. */
  readonly parents = new Map<string, ParentLevel[]>();

  constructor(
    readonly index: string,
    readonly streams: Streams,
  ) {
    this.history = new History(index, streams);
    this.imports = FileImported.among(streams.get(MARKET_DATA_STREAM) ?? []);
    this.addImports(this.imports);
    const others = [...streams.keys()].flatMap((stream) => indexOf(stream) ?? []).filter((other) => other !== index);
    for (const other of others) this.addParent(new History(other, streams));
  }

  /** For imports whose chunks have joined the streams since. Those of one kind come in their order. */
  addImports(imports: readonly Pick<LoggedEvent<ImportedFile>, 'position' | 'data'>[]): void {
    for (const { position, data } of imports) {
      for (const chunk of this.streams.get(data.staged.stream) ?? []) this.facts.add(chunk, position);
    }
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
