import { Injectable } from '@nestjs/common';
import { isSeriesKind, RECORD_LAYOUTS, SERIES_KINDS, type SeriesKind } from '@plumbline/books';
import { FIRST_DAY, MICROS_PER_DAY } from '@plumbline/calendar';
import type { IndexState, RecordKind } from '@plumbline/engine';
import { EventStore, type LoggedEvent, type Progress, type StoredEvent } from '@plumbline/event-log';
import {
  commitmentsIn,
  disclose,
  type Disclosure,
  History,
  issuesFor,
  Ledger,
  type Period,
  recordKindsOf,
  Scope,
  type Streams,
  type Wanted,
} from '@plumbline/extracts';
import {
  FileImported,
  ImportCommitted,
  type ImportedFile,
  MARKET_DATA_STREAM,
  NumberingRepository,
  type Points,
  SeriesStore,
} from '@plumbline/market-data';

export interface InputsOrder {
  readonly index: string;
  /** The index's own events, and its parents'. */
  readonly streams: Streams;
  readonly openings: ReadonlyMap<number, IndexState>;
  readonly period: Period;
}

export interface Reading {
  readonly knownAt: number;
  readonly progress: Progress;
  /** Throws if an event is not as it was sealed. */
  readonly check: (event: StoredEvent) => unknown;
}

export interface Inputs {
  /** Every `ImportCommitted`, and the events of the files of format 1 that are read. Each stream's are in order. */
  readonly events: readonly StoredEvent[];
  /** Of those files' streams. */
  readonly lengths: ReadonlyMap<string, number>;
  readonly imports: readonly Disclosure[];
}

type Imported = LoggedEvent<ImportedFile>;

/** A chunk is under 512 KiB, so this bounds one read. */
const FILES_PER_READ = 64;
const EARLIEST_KEYS: Readonly<Record<SeriesKind, number>> = {
  observations: FIRST_DAY,
  ticks: FIRST_DAY * MICROS_PER_DAY,
};

/** Chooses the inputs that an extract shows. The tables only point to them: what is shown comes from the log. */
@Injectable()
export class InputCollector {
  constructor(
    private readonly store: EventStore,
    private readonly series: SeriesStore,
    private readonly numbers: NumberingRepository,
  ) {}

  async gather(
    { index, streams, openings, period }: InputsOrder,
    { knownAt, progress, check }: Reading,
  ): Promise<Inputs> {
    const stored = await this.store.storedStream(MARKET_DATA_STREAM, knownAt);
    const decoded = stored.map((event) => this.store.decode(event));
    const files = FileImported.among(decoded);
    const commitments = commitmentsIn(new Map([[MARKET_DATA_STREAM, decoded]]));

    // Records come first, as they say which series the index reads.
    const kinds: readonly string[] = recordKindsOf(new History(index, streams).rules());
    const recordFiles = files.filter(({ data }) => kinds.includes(data.kind));
    const records = new Map<string, LoggedEvent[]>();
    for await (const [{ data }, chunks] of this.chunksOf(recordFiles, check))
      records.set(data.staged.stream, [...this.decoded(chunks)]);
    const ledger = new Ledger(
      index,
      new Map([...streams, ...records, [MARKET_DATA_STREAM, recordFiles]]),
      [],
      openings,
    );
    const scope = new Scope(ledger, issuesFor(ledger, period));
    for (const kind of SERIES_KINDS) await this.lookBack(scope, kind, knownAt);

    const numbering = await this.numbers.at(knownAt);
    const wantedAt = new Map<number, Wanted>();
    for (const [position, { file }] of commitments) {
      const wanted = scope.requiredOf(file, position, (name) => numbering.known(name));
      if (wanted === 'all' || wanted.length > 0) wantedAt.set(position, wanted);
    }
    const inParts = files.filter(({ position }) => wantedAt.has(position));
    const imports = new Map<number, Disclosure>();
    const show = (file: Imported, chunks: Iterable<LoggedEvent>): void => {
      progress(`Gathering the inputs of ${index}, from file ${imports.size + 1} of ${inParts.length}`);
      const wanted = wantedAt.get(file.position) ?? [];
      imports.set(file.position, disclose(file, chunks, { scope, wanted, numbering }));
    };
    for (const file of inParts) {
      const chunks = records.get(file.data.staged.stream);
      if (chunks) show(file, chunks);
    }
    for await (const [file, chunks] of this.chunksOf(
      inParts.filter(({ position }) => !imports.has(position)),
      check,
    ))
      show(file, this.decoded(chunks));

    const older = files.filter(({ position }) => !commitments.has(position));
    const whole = await this.readAmong(older, ledger, scope, knownAt);
    const positions = new Set(whole.map(({ position }) => position));
    const events = stored.filter(({ type, position }) => type === ImportCommitted.name || positions.has(position));
    for await (const [, chunks] of this.chunksOf(whole, check)) events.push(...chunks);
    return {
      events,
      lengths: new Map(whole.map(({ data: { staged } }) => [staged.stream, staged.chunks])),
      imports: inParts.flatMap(({ position }) => imports.get(position) ?? []),
    };
  }

  private async lookBack(scope: Scope, kind: SeriesKind, knownAt: number): Promise<void> {
    const [first] = scope.range(kind);
    let names = [...scope.names[kind]];
    for (const from of [first, EARLIEST_KEYS[kind]]) {
      const ranges = names.map((name) => ({ name, from, to: first }));
      const versions = [...(await this.series.versions(kind, ranges, { knownAt }))];
      names = versions.filter(([name, points]) => !scope.lookBack(kind, name, points)).map(([name]) => name);
    }
  }

  /** The files of format 1 that hold anything in scope. */
  private async readAmong(files: Imported[], ledger: Ledger, scope: Scope, knownAt: number): Promise<Imported[]> {
    const kinds = new Set(files.map(({ data }) => data.kind));
    const read = new Set<number>();
    for (const kind of kinds) {
      const positions = isSeriesKind(kind)
        ? (await this.versionsIn(scope, kind, knownAt)).flatMap((points) => [...new Set(points.positions)])
        : recordsRead(ledger, scope, kind);
      for (const position of positions) read.add(position);
    }
    return files.filter(({ position }) => read.has(position));
  }

  private async versionsIn(scope: Scope, kind: SeriesKind, knownAt: number): Promise<Points[]> {
    const [, to] = scope.range(kind);
    const ranges = [...scope.names[kind]].map((name) => {
      // A read starts with the last value before its range.
      const from = (scope.windowOf(kind, name)?.firstKey ?? EARLIEST_KEYS[kind]) + 1;
      return { name, from, to };
    });
    return [...(await this.series.versions(kind, ranges, { knownAt })).values()];
  }

  /** Most files have one chunk, and many of those are read at once. */
  private async *chunksOf(
    files: readonly Imported[],
    check: Reading['check'],
  ): AsyncGenerator<[Imported, StoredEvent[]]> {
    for (let start = 0; start < files.length; start += FILES_PER_READ) {
      const batch = files.slice(start, start + FILES_PER_READ);
      const small = batch.flatMap(({ data: { staged } }) => (staged.chunks === 1 ? staged.stream : []));
      const read = new Map((await this.store.log.readFirstOf(small)).map((chunk) => [chunk.stream, [chunk]]));
      for (const file of batch) {
        const { stream } = file.data.staged;
        const chunks = read.get(stream) ?? (await this.store.storedStream(stream, file.position));
        for (const chunk of chunks) check(chunk);
        yield [file, chunks];
      }
    }
  }

  private *decoded(chunks: readonly StoredEvent[]): Generator<LoggedEvent> {
    for (const chunk of chunks) yield this.store.decode(chunk);
  }
}

function recordsRead({ facts }: Ledger, scope: Scope, kind: RecordKind): number[] {
  const subjects = scope.subjectsOf(kind);
  const names = subjects === 'all' ? undefined : new Set(subjects);
  return facts
    .recordVersions(kind)
    .filter(({ fields }) => names?.has(fields[RECORD_LAYOUTS[kind].key[0]] ?? '') ?? true)
    .filter(({ fields, position }) => !scope.isLater({ kind, from: fields.date }, position))
    .map(({ position }) => position);
}
