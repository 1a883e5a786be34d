import { isSeriesKind } from '@plumbline/books';
import type { LoggedEvent, UncommittedEvent } from '@plumbline/event-log/plain';
import {
  type About,
  type CommittedFile,
  FileParts,
  ImportCommitted,
  type ImportedFile,
  MARKET_DATA_STREAM,
  type Numbering,
  type Part,
  type RecordsPart,
  runsIn,
  type SeriesPart,
} from '@plumbline/market-data/plain';
import { quoted } from '@plumbline/refusal';
import { Discrepancy, leafHash, rootOfPartial } from '@plumbline/seals';
import type { Streams } from '../recalculate/history';
import type { ShownParts } from '../recalculate/ledger';
import { joined, linesOf } from '../table';
import { EVIDENCE_FILES, importSchema, parseLines, proofLine } from './lines';
import type { Scope, Wanted, Window } from './scope';

export interface Commitment extends Pick<LoggedEvent, 'actor' | 'time'> {
  readonly file: CommittedFile;
}

/** By the position of each file's `FileImported`. */
export function commitmentsIn(streams: Streams): Map<number, Commitment> {
  return new Map(
    ImportCommitted.among(streams.get(MARKET_DATA_STREAM) ?? []).flatMap(({ position, actor, time, data }) =>
      data.files.map((file, at) => [position + 1 + at, { actor, time, file }] as const),
    ),
  );
}

/** One file's line of `imports.jsonl`, and its lines of `parts.jsonl`. */
export interface Disclosure {
  readonly proof: string;
  readonly parts: Buffer;
}

/** Shows what is wanted of a file, and no more. */
export function disclose(
  { position, data: file }: LoggedEvent<ImportedFile>,
  chunks: Iterable<UncommittedEvent>,
  { scope, wanted, numbering }: { readonly scope: Scope; readonly wanted: Wanted; readonly numbering: Numbering },
): Disclosure {
  const { kind } = file;
  const names = wanted === 'all' ? undefined : new Set(wanted);
  const isShown = (part: Part): boolean => {
    if (!('name' in part) || !names) return true;
    if (!names.has(part.name)) return false;
    const window = isSeriesKind(kind) ? scope.windowOf(kind, part.name) : undefined;
    return !window || ('at' in part && overlaps(part, window));
  };
  const [indexes, lines]: [number[], string[]] = [[], []];
  const parts = new FileParts(file, numbering, (part, index, text) => {
    if (!isShown(part)) return;
    indexes.push(index);
    lines.push(`${text}\n`);
  });
  for (const chunk of chunks) parts.add(chunk);
  return { proof: proofLine({ position, parts: indexes }, parts.tree.proofOf(indexes)), parts: joined(lines) };
}

/** The parts that an extract shows, each proved to be under the hash of its file. */
export function provenParts(commitments: ReadonlyMap<number, Commitment>, proofs: Buffer, texts: Buffer): ShownParts[] {
  const lines = linesOf(texts)[Symbol.iterator]();
  const shown: ShownParts[] = [];
  for (const { position, parts: indexes, proof } of parseLines(EVIDENCE_FILES.imports, proofs, importSchema)) {
    const commitment = commitments.get(position);
    if (!commitment || position <= (shown.at(-1)?.position ?? 0))
      throw new Discrepancy(`${EVIDENCE_FILES.imports} names event ${position}, which is no import or is out of order`);
    const { actor, time, file } = commitment;
    const own = indexes.map((index) => [index, (lines.next().value as Buffer | undefined) ?? Buffer.alloc(0)] as const);
    const leaves = own.map(([index, text]) => [index, leafHash(text)] as const);
    if (indexes[0] !== 0 || rootOfPartial(file.parts, leaves, proof)?.toString('base64') !== file.root) {
      throw new Discrepancy(
        `an input is missing or was altered: ${EVIDENCE_FILES.parts} does not hold what was imported at position ${position}`,
      );
    }
    const [about, ...parts] = own.map(([, text]) => JSON.parse(text.toString()) as unknown) as [
      About,
      ...(SeriesPart | RecordsPart)[],
    ];
    shown.push({ position, actor, time, data: { ...about, kind: file.kind, from: file.from, to: file.to }, parts });
  }
  if (!lines.next().done) throw new Discrepancy(`${EVIDENCE_FILES.parts} has a line with no proof`);
  return shown;
}

/** Each import says which numbers it holds, so it cannot be left out for a series whose number is shown anywhere. */
export function checkNothingWithheld(
  commitments: ReadonlyMap<number, Commitment>,
  shown: readonly ShownParts[],
  scope: Scope,
): void {
  const numbers = new Map<string, number>();
  for (const { parts } of shown) for (const { name, number } of parts) numbers.set(name, number);
  const partsAt = new Map(shown.map(({ position, parts }) => [position, parts]));
  for (const [position, { file }] of commitments) {
    const [parts = [], { kind }] = [partsAt.get(position), file];
    const missing = (what: string): Discrepancy =>
      new Discrepancy(
        `an input is missing: the import at position ${position} holds ${what} that the extract leaves out`,
      );
    const wanted = scope.requiredOf(file, position, (name) => numbers.get(name));
    if (wanted === 'all' && parts.length !== file.parts - 1) throw missing(`records of ${kind}`);
    if (wanted === 'all' || wanted.length === 0) continue;

    const runs = new Map<string, (SeriesPart | RecordsPart)[]>();
    for (const part of parts) {
      const key = `${part.run ?? 0} ${part.name}`;
      if (!runs.get(key)?.push(part)) runs.set(key, [part]);
    }
    const runsOf = runsIn(file.holds);
    for (const name of wanted) {
      const window = isSeriesKind(kind) ? scope.windowOf(kind, name) : undefined;
      for (let run = runsOf(numbers.get(name) ?? -1) - 1; run >= 0; run--) {
        const own = runs.get(`${run} ${name}`);
        if (!own || (window && !covers(own as SeriesPart[], window))) throw missing(`${kind} of ${quoted(name)}`);
      }
    }
  }
}

function overlaps({ from = '', until }: SeriesPart, { since, through }: Window): boolean {
  return from <= through && (until === undefined || until > since);
}

/** `parts` are of one run, in order. */
function covers(parts: readonly SeriesPart[], { since, through }: Window): boolean {
  let next = since;
  for (const { from = '', until } of parts) {
    if (from > next) return false;
    if (until === undefined || until > through) return true;
    if (until > next) next = until;
  }
  return false;
}
