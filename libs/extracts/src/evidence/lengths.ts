import type { LoggedEvent } from '@plumbline/event-log/plain';
import { registersOf, VoteCast } from '@plumbline/governance/plain';
import { IndexDefined, indexOf, LevelsPublished, LevelsRestated, streamOf } from '@plumbline/indexes/plain';
import { FileImported, ImportCommitted, MARKET_DATA_STREAM } from '@plumbline/market-data/plain';
import { counted, quoted } from '@plumbline/refusal';
import {
  type Checkpoint,
  Discrepancy,
  KEYS_STREAM,
  type LengthsProof,
  nameOfType,
  nameOfUser,
  namesOf,
  type ProofNode,
  provenLengths,
} from '@plumbline/seals';
import type { Streams } from '../recalculate/history';
import { EVIDENCE_FILES, lengthsSchema, parseLines } from './lines';

/** All that is shown of a parent's own stream. Its proposals, decisions and pro-formas may be under embargo. */
export const PARENT_EVENTS: readonly string[] = [IndexDefined, LevelsPublished, LevelsRestated].map(({ name }) => name);

/** Its length is proved, though its events are not shown. It says how many files of format 1 there are. */
export const ALL_FILES: string = nameOfType(MARKET_DATA_STREAM, FileImported.name);

/** The streams that every extract of an index gives whole, besides those that their events name. */
export function wholeStreamsOf(index: string): string[] {
  return [streamOf(index), registersOf(index), KEYS_STREAM];
}

function votersIn(events: readonly LoggedEvent[]): Set<string> {
  return new Set(VoteCast.among(events).map(({ actor }) => actor));
}

/** The names of which an extract must hold every event, each with how a message calls those events. */
export function completeNamesOf(index: string, streams: Streams): Map<string, string> {
  const ofType = (stream: string, type: string): [string, string] => [
    nameOfType(stream, type),
    `of the type ${type} in the stream ${stream}`,
  ];
  const parents = [...streams.keys()].filter((stream) => (indexOf(stream) ?? index) !== index);
  return new Map([
    ...wholeStreamsOf(index).map((stream) => [stream, `in the stream ${stream}`] as const),
    ofType(MARKET_DATA_STREAM, ImportCommitted.name),
    ...parents.flatMap((stream) => PARENT_EVENTS.map((type) => ofType(stream, type))),
    ...[...votersIn(streams.get(streamOf(index)) ?? [])].map(
      (voter) => [nameOfUser(voter), `about the voter ${quoted(voter)}`] as const,
    ),
  ]);
}

/** Writes `streams.jsonl`: the newest proof first, and then for each earlier one only what differs from the line before. */
export class LengthsLines {
  private readonly lines: string[] = [];
  private last: { size: number; proof: LengthsProof } | undefined;

  /** Oldest first. */
  add(size: number, proof: LengthsProof): void {
    if (this.last) this.lines.push(lineOf(this.last.size, this.last.proof, proof));
    this.last = { size, proof };
  }

  text(): string[] {
    return this.last ? [lineOf(this.last.size, this.last.proof, new Map()), ...this.lines.toReversed()] : [];
  }
}

function lineOf(size: number, proof: LengthsProof, later: LengthsProof): string {
  const nodes: Record<string, ProofNode | null> = {};
  for (const path of later.keys()) if (!proof.has(path)) nodes[path] = null;
  for (const [path, node] of proof) if (!isSame(node, later.get(path))) nodes[path] = node;
  return `${JSON.stringify({ size, nodes })}\n`;
}

function isSame(node: ProofNode, other: ProofNode | undefined): boolean {
  return node === other || (other !== undefined && JSON.stringify(node) === JSON.stringify(other));
}

/** Checks that the extract holds as many events as a checkpoint counts. Returns how many files had been imported. */
export function checkLengths(
  index: string,
  streams: Streams,
  content: Buffer,
  { size, streams: root }: Required<Checkpoint>,
  what: string,
): number {
  const names = completeNamesOf(index, streams);
  const lengths = provenLengths(proofAt(size, content), root, [...names.keys(), ALL_FILES]);
  if (!lengths)
    throw new Discrepancy(`${EVIDENCE_FILES.streams} does not prove the lengths that ${what} is signed for`);
  const held = new Map<string, number>();
  for (const { position, stream, type, data } of [...streams.values()].flat()) {
    if (position > size) continue;
    for (const name of namesOf(stream, type, () => data)) held.set(name, (held.get(name) ?? 0) + 1);
  }
  for (const [name, description] of names) {
    const [due = 0, found = 0] = [lengths.get(name), held.get(name)];
    if (found !== due) {
      throw new Discrepancy(
        `${found < due ? 'an event is missing' : 'a length is wrong'}: ${what} counts ${counted(due, 'event')} ${description}, and the extract holds ${found}`,
      );
    }
  }
  return lengths.get(ALL_FILES) ?? 0;
}

function proofAt(size: number, content: Buffer): LengthsProof {
  const proof = new Map<string, ProofNode>();
  for (const line of parseLines(EVIDENCE_FILES.streams, content, lengthsSchema)) {
    for (const [path, node] of Object.entries(line.nodes)) {
      if (node) proof.set(path, node);
      else proof.delete(path);
    }
    if (line.size === size) break;
  }
  return proof;
}
