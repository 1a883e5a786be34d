import { CANCELLED, isSeriesKind, type SeriesKind } from '@plumbline/books';
import { type Day, FIRST_DAY, isoDate, toDay, utcDayOf } from '@plumbline/calendar';
import { everyVersionOf, type IndexState, needsOf, type RecordKind, ResolvedRules } from '@plumbline/engine';
import { goesOnFrom, viewOf } from '@plumbline/indexes/plain';
import {
  type CommittedFile,
  isSeenBy,
  KINDS_THAT_REACH_BACK,
  type Points,
  runsIn,
  tickRange,
  type View,
} from '@plumbline/market-data/plain';
import { methodologyOf } from '@plumbline/methodologies';
import type { Issue } from '../recalculate/history';
import { type Ledger, recordKindsOf } from '../recalculate/ledger';

/** The dates for which every version of a series' values must be shown. */
export interface Window {
  readonly since: string;
  readonly through: string;
  /** The key of the value from which it starts, if there is one. */
  readonly firstKey?: number;
}

/** What must be shown of a file: all of it, or what it has of some names. */
export type Wanted = 'all' | readonly string[];

/** The inputs that some publications read, and so what an extract must show. Its writer and its verifier both ask this. */
export class Scope {
  readonly names: Readonly<Record<SeriesKind, Set<string>>> = { observations: new Set(), ticks: new Set() };
  private from: Day = Infinity;
  private readonly through: Day;
  private readonly lastInputsAt: number;
  /** It sees what every one of the publications saw. */
  private readonly common: View;
  private readonly kinds: readonly RecordKind[];
  private readonly wholeKinds: readonly RecordKind[];
  private readonly calendars: readonly string[];
  private readonly windows: Record<SeriesKind, Map<string, Window>> = { observations: new Map(), ticks: new Map() };
  private readonly earliestFirst: Partial<Record<SeriesKind, [string, Window][]>> = {};

  /** Of the ledger's facts, it reads only the records. */
  constructor(ledger: Ledger, issues: readonly Issue[]) {
    const rules = ledger.history.rules();
    this.kinds = recordKindsOf(rules);
    this.wholeKinds = methodologyOf(rules.definition).constituents?.recordKinds ?? [];
    this.calendars = [...new Set(everyVersionOf(rules).map(({ definition }) => definition.calendar))];
    this.through = issues.reduce((last, { to }) => Math.max(last, toDay(to)), FIRST_DAY);
    this.lastInputsAt = issues.reduce((last, { inputsAt }) => Math.max(last, inputsAt), 0);
    this.common = {
      knownAt: issues.reduce((first, { inputsAt }) => Math.min(first, inputsAt), Infinity),
      without: [...new Set(issues.flatMap(({ without = [] }) => without))],
    };
    this.findNeeds(ledger, issues);
  }

  /** The keys that the publications read, besides the last value before. */
  range(kind: SeriesKind): readonly [number, number] {
    const from = Math.min(this.from, this.through);
    return kind === 'ticks' ? tickRange(from, this.through) : [from, this.through];
  }

  /** A series is read back to the last earlier value that every publication saw and nothing cancels. Says if it has one. */
  lookBack(kind: SeriesKind, name: string, { keys, texts, positions, ranks }: Points): boolean {
    const [from, to] = this.range(kind);
    const cancelled = new Set(texts.flatMap((text, at) => (text === CANCELLED ? `${keys[at]} ${ranks[at]}` : [])));
    const key = keys.findLast(
      (each, at) =>
        each < from && isSeenBy(this.common, positions[at] ?? NaN) && !cancelled.has(`${each} ${ranks[at]}`),
    );
    const dateOf = (each: number): string => isoDate(kind === 'ticks' ? utcDayOf(each) : each);
    this.windows[kind].set(name, { since: key === undefined ? '' : dateOf(key), through: dateOf(to), firstKey: key });
    return key !== undefined;
  }

  /** Undefined for a series that is not read. */
  windowOf(kind: SeriesKind, name: string): Window | undefined {
    return this.windows[kind].get(name);
  }

  /** The subjects whose records of a kind are read. */
  subjectsOf(kind: RecordKind): Wanted {
    if (!this.kinds.includes(kind)) return [];
    if (this.wholeKinds.includes(kind)) return 'all';
    return kind === 'calendars' ? this.calendars : [...this.names.observations];
  }

  /** Whether a file came after all the publications, and is about later days. */
  isLater({ kind, from = '' }: Pick<CommittedFile, 'kind' | 'from'>, position: number): boolean {
    const reachesBack = KINDS_THAT_REACH_BACK.some((each) => each === kind);
    return position > this.lastInputsAt && !reachesBack && from > isoDate(this.through);
  }

  /** Ask only once `lookBack` has been told of every series. */
  requiredOf(file: CommittedFile, position: number, numberOf: (name: string) => number | undefined): Wanted {
    const { kind, from = '', to = '' } = file;
    let names: Wanted = [];
    if (isSeriesKind(kind)) names = this.seriesBetween(kind, from, to);
    else if (!this.isLater(file, position)) names = this.subjectsOf(kind);
    if (names === 'all' || names.length === 0) return names;
    const runsOf = runsIn(file.holds);
    return names.filter((name) => runsOf(numberOf(name) ?? -1) > 0);
  }

  private seriesBetween(kind: SeriesKind, from: string, to: string): string[] {
    const all = (this.earliestFirst[kind] ??= [...this.windows[kind]].sort(([, a], [, b]) =>
      a.since < b.since ? -1 : Number(a.since > b.since),
    ));
    const names: string[] = [];
    for (const [name, { since, through }] of all) {
      if (since > to || through < from) break;
      names.push(name);
    }
    return names;
  }

  /** Records are nearly always added to, so the last publication before a change of them reads all that earlier ones did. */
  private findNeeds(ledger: Ledger, issues: readonly Issue[]): void {
    const changes = [...ledger.facts.recordChanges];
    const openings = new Map<number, IndexState | undefined>(ledger.openings);
    issues.forEach((issue, at) => {
      const opening = openings.get(issue.follows);
      if (!openings.has(issue.position)) openings.set(issue.position, opening);
      const next = issues[at + 1];
      const isChange = (position: number): boolean => position > issue.inputsAt && position <= (next?.inputsAt ?? 0);
      if (next && goesOnFrom(issue, next) && !ledger.openings.has(issue.position) && !changes.some(isChange)) return;
      const rules = ledger.history.rules(issue.decisions ?? 0);
      const needs = needsOf(new ResolvedRules(rules, ledger.reference(rules, viewOf(issue))), opening, toDay(issue.to));
      this.from = Math.min(this.from, needs.from);
      for (const name of needs.series) this.names.observations.add(name);
      for (const name of needs.ticks) this.names.ticks.add(name);
    });
  }
}
