import { Injectable } from '@nestjs/common';
import { dateOfRecord, isCancelled, isSeriesKind, keyText, RECORD_LAYOUTS, type SeriesKind } from '@plumbline/books';
import { type Day, toDay } from '@plumbline/calendar';
import { type Fields, needsOf, parentTickersOf } from '@plumbline/engine';
import { EventStore, type LoggedEvent } from '@plumbline/event-log';
import { IndexRepository, LevelsRestated, type Restatement, Runs } from '@plumbline/indexes';
import {
  currentVersions,
  fieldsOf,
  FileImported,
  type ImportedFile,
  type Points,
  type RecordsChunk,
  RecordsStaged,
  SeriesStore,
  type Subjects,
  tickRange,
} from '@plumbline/market-data';
import type { RestatementTerms } from '../events';
import { subjectsOf } from '../processes/restatements';
import type { GovernanceState } from '../proposals/governance-state';
import { type DatedLevel, levelChanges } from './impact';

/** One input that a restatement takes in. */
export interface InputChange {
  /** The kind of file that holds it, or `levels` for a parent index's. */
  readonly kind: string;
  /** The series, security, calendar or ticker. */
  readonly name: string;
  /** A date, or a tick's instant. */
  readonly date: string;
  /** Absent if there was none. Of a record, the columns that differ. */
  readonly before?: string;
  readonly beforeSource?: string;
  /** Absent if there is none any more. */
  readonly after?: string;
  readonly source: string;
  /** Of the import or the parent's restatement. */
  readonly position: number;
}

export interface InputChanges {
  readonly count: number;
  /** The first of them, in the order of their causes. */
  readonly items: readonly InputChange[];
}

type Found = Omit<InputChange, 'source' | 'beforeSource' | 'position'> & { readonly beforeAt?: number };

/** What an index has read for its published levels. */
interface Reading extends Subjects {
  readonly from: Day;
  readonly through: Day;
}

const MOST_INPUTS = 200;

/** Names what a restatement's causes changed, of all that its index reads. */
@Injectable()
export class ChangedInputs {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly runs: Runs,
    private readonly series: SeriesStore,
  ) {}

  async of(governance: GovernanceState, { causes }: RestatementTerms): Promise<InputChanges> {
    const { rules, lastPublished = rules.definition.baseDate } = governance;
    const { resolved } = await this.runs.resolveRules(rules, governance);
    const through = toDay(lastPublished);
    const reading = { ...subjectsOf(resolved), from: needsOf(resolved, undefined, through).from, through };
    const sources = new Map<number, string>();
    const sourceAt = async (position: number): Promise<string> => {
      const source = sources.get(position) ?? this.sourceOf(await this.store.at(position));
      sources.set(position, source);
      return source;
    };
    const items: InputChange[] = [];
    let count = 0;
    for (const position of causes) {
      for await (const { beforeAt, ...change } of this.foundAt(position, governance, reading)) {
        if (count++ >= MOST_INPUTS) continue;
        const beforeSource = beforeAt === undefined ? undefined : await sourceAt(beforeAt);
        items.push({ ...change, beforeSource, source: await sourceAt(position), position });
      }
    }
    return { count, items };
  }

  private sourceOf(event: LoggedEvent | undefined): string {
    if (!event) return '';
    if (FileImported.is(event)) return event.data.source;
    return LevelsRestated.is(event) ? event.data.proposal : this.store.describe(event).sentence;
  }

  private async *foundAt(position: number, governance: GovernanceState, reading: Reading): AsyncGenerator<Found> {
    const event = await this.store.at(position);
    if (event && LevelsRestated.is(event)) yield* await this.parentLevels(position, event.data, governance);
    if (!event || !FileImported.is(event)) return;
    const { kind, staged } = event.data;
    if (isSeriesKind(kind)) yield* this.values(kind, event, reading);
    else
      for await (const chunk of this.store.readStream(staged.stream, 0, staged.chunks))
        if (RecordsStaged.is(chunk)) yield* changedRecords(chunk.data, reading);
  }

  /** From the store and not the file, since a value also displaces one of a lesser quality, or yields to a better. */
  private async *values(
    kind: SeriesKind,
    { position, data: file }: LoggedEvent<ImportedFile>,
    reading: Reading,
  ): AsyncGenerator<Found> {
    if (file.from === undefined || file.to === undefined) return;
    const [first, last] = [toDay(file.from), toDay(file.to)];
    const days = [Math.max(first, reading.from), Math.min(last, reading.through)] as const;
    const [from, to] = kind === 'ticks' ? tickRange(...days) : days;
    const names = new Set(kind === 'ticks' ? reading.ticks : reading.series);
    const ranges = [...names].map((name) => ({ name, from, to: Math.max(from, to) }));
    const earlier = await this.series.versions(kind, ranges, { knownAt: position - 1 });
    for (const [name, versions] of await this.series.versions(kind, ranges, { knownAt: position })) {
      const own = new Set(versions.keys.filter((_, at) => versions.positions[at] === position));
      if (own.size === 0) continue;
      const [was, now] = [valuesByKey(earlier.get(name)), valuesByKey(versions)];
      // An earlier value is read only if it is carried to the first day.
      const carried = [...now.keys()].findLast((key) => key <= from) ?? -Infinity;
      for (const key of own) {
        const [before, after] = [was.get(key), now.get(key)?.text];
        if (key < carried || key > to || before?.text === after) continue;
        yield { kind, name, date: keyText(kind, key), before: before?.text, beforeAt: before?.position, after };
      }
    }
  }

  private async parentLevels(
    position: number,
    { index, from }: Restatement,
    { rules, lastPublished = '' }: GovernanceState,
  ): Promise<Found[]> {
    const read = parentTickersOf(rules);
    const levelsAt = async (knownAt: number): Promise<DatedLevel[]> =>
      (await this.indexes.levelsIn(await this.indexes.publicationsFrom(index, toDay(from), knownAt))).filter(
        ({ ticker, date }) => read.includes(ticker) && date <= lastPublished,
      );
    return levelChanges(await levelsAt(position - 1), await levelsAt(position)).map(
      ({ ticker, date, before, after }) => ({ kind: 'levels', name: ticker, date, before, after }),
    );
  }
}

/** The value that counts for each key. */
function valuesByKey(versions: Points | undefined): Map<number, { text?: string; position?: number }> {
  if (!versions) return new Map();
  const { keys, texts, positions } = currentVersions(versions);
  return new Map(keys.map((key, at) => [key, { text: texts[at], position: positions[at] }]));
}

function changedRecords(chunk: RecordsChunk, subjects: Subjects): Found[] {
  const { kind, rows, replaces } = chunk;
  const [subject] = RECORD_LAYOUTS[kind].key;
  const isOfSeries = kind === 'disruptions' || subjects.kindsOfSeries.includes(kind);
  const names = new Set(kind === 'calendars' ? subjects.calendars : isOfSeries ? subjects.series : []);
  const replaced = new Map(replaces.map((each) => [each.row, each]));
  return rows.flatMap((row, at) => {
    const fields = fieldsOf(chunk, row);
    const name = fields[subject] ?? '';
    if (!subjects.kinds.includes(kind) && !names.has(name)) return [];
    const old = replaced.get(at);
    const [was, now] = [old?.was, fields].map((each) => (each && !isCancelled(each) ? each : undefined));
    const columns = chunk.columns.filter(
      (column) => column !== subject && column !== 'date' && was?.[column] !== now?.[column],
    );
    const textOf = (record: Fields | undefined): string | undefined =>
      record && columns.map((column) => `${column}=${record[column] ?? ''}`).join(' ');
    const before = was && { before: textOf(was), beforeAt: old?.position };
    return [{ kind, name, date: dateOfRecord(fields), ...before, after: textOf(now) }];
  });
}
