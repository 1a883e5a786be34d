import { Injectable } from '@nestjs/common';
import { type Day, LAST_DAY, toDay } from '@plumbline/calendar';
import { needsOf, parentTickersOf, ResolvedRules } from '@plumbline/engine';
import { EventStore, type LoggedEvent, type StoredEvent } from '@plumbline/event-log';
import {
  History,
  issuesThrough,
  Ledger,
  recordKindsOf,
  stretchesOf,
  viewOf,
  wholeStreamsOf,
} from '@plumbline/extracts';
import {
  IndexDefined,
  IndexRepository,
  LevelsPublished,
  LevelsRestated,
  LevelsStaged,
  streamOf,
} from '@plumbline/indexes';
import { ImportReach, type Subjects } from '@plumbline/market-data';

export interface Evidence {
  readonly ledger: Ledger;
  /** Oldest first. */
  readonly events: readonly StoredEvent[];
  /** The lengths of the streams that were taken whole. */
  readonly streams: Readonly<Record<string, number>>;
}

/** All that is taken of a parent. Its proposals, decisions and pro-formas may be under embargo. */
const PARENT_EVENTS: readonly string[] = [IndexDefined, LevelsPublished, LevelsRestated, LevelsStaged].map(
  ({ name }) => name,
);

/** Collects the events that recalculate one index up to a date, straight from the log. */
@Injectable()
export class EvidenceCollector {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly reach: ImportReach,
  ) {}

  async gather(index: string, to: string, knownAt: number): Promise<Evidence> {
    const events: StoredEvent[] = [];
    const streams = new Map<string, LoggedEvent[]>();
    const lengths = new Map<string, number>();
    const take = async (stream: string, types?: readonly string[]): Promise<void> => {
      const stored = (await this.store.storedStream(stream, knownAt)).filter(
        ({ type }) => types?.includes(type) ?? true,
      );
      const decoded = stored.map((event) => this.store.decode(event));
      for (const event of stored) events.push(event);
      streams.set(stream, decoded);
      if (!types) lengths.set(stream, stored.length);
      for (const { data } of LevelsRestated.among(decoded)) await take(data.staged.stream, types);
    };

    for (const stream of wholeStreamsOf(index)) await take(stream);
    const rules = new History(index, streams).rules();
    for (const ticker of parentTickersOf(rules)) {
      const parent = await this.indexes.owner(ticker, knownAt);
      if (parent && !streams.has(streamOf(parent.index))) await take(streamOf(parent.index), PARENT_EVENTS);
    }

    // Records come first, as they say which series the index reads.
    const imports = await this.reach.importsBetween(0, knownAt);
    const kinds: readonly string[] = recordKindsOf(rules);
    for (const { kind, file } of imports) if (kinds.includes(kind)) await take(file.staged.stream);
    const ledger = new Ledger(index, streams);
    const { subjects, through } = readBy(ledger, to);
    for (const row of imports.filter(({ kind }) => kind === 'observations' || kind === 'ticks')) {
      const isRead = this.reach.earliest(row) <= through && (await this.reach.firstDay(row, subjects)) <= through;
      if (!isRead) continue;
      await take(row.file.staged.stream);
      ledger.addImports([{ position: row.position, data: row.file }]);
    }
    return {
      ledger,
      events: events.sort((a, b) => a.position - b.position),
      streams: Object.fromEntries(lengths),
    };
  }
}

/** Every series that any of the publications read, under the reference data that each was pinned to. */
function readBy(ledger: Ledger, to: string): { subjects: Subjects; through: Day } {
  const issues = issuesThrough(ledger, to);
  const [series, ticks] = [new Set<string>(), new Set<string>()];
  let before: readonly unknown[] = [];
  for (const [first] of stretchesOf(issues)) {
    const rules = ledger.history.rules(first.decisions ?? 0);
    const reference = ledger.reference(rules, viewOf(first));
    const basis = [first.decisions, ...Object.values(reference.records)];
    if (basis.every((each, at) => each === before[at])) continue;
    before = basis;
    const needs = needsOf(new ResolvedRules(rules, reference), undefined, LAST_DAY);
    for (const name of needs.series) series.add(name);
    for (const name of needs.ticks) ticks.add(name);
  }
  const through = issues.reduce((last, issue) => Math.max(last, toDay(issue.to) + 1), -Infinity);
  return { subjects: { series: [...series], ticks: [...ticks], calendars: [], kinds: [], kindsOfSeries: [] }, through };
}
