import type { IndexState } from '@plumbline/engine';
import type { EventHeader, StoredEvent } from '@plumbline/event-log/plain';
import { checkpointText, type MerkleTree, type SignerKey, StreamLengths } from '@plumbline/seals';
import type { Streams } from '../recalculate/history';
import { joined } from '../table';
import type { Disclosure } from './imports';
import { ALL_FILES, completeNamesOf, LengthsLines } from './lengths';
import { EVIDENCE_FILES, proofLine } from './lines';
import { stateLines } from './states';

/** What an extract is to show. */
export interface Evidence {
  readonly index: string;
  /** Oldest first. */
  readonly events: readonly StoredEvent[];
  /** The same events, decoded. */
  readonly streams: Streams;
  /** Oldest first. */
  readonly imports: readonly Disclosure[];
  readonly openings: ReadonlyMap<number, IndexState>;
}

/** The log that it is proved against. */
export interface SealedLog {
  readonly tree: MerkleTree;
  /** The position that the extract is as known at. */
  readonly size: number;
  /** Every event up to there. */
  readonly headers: AsyncIterable<readonly EventHeader[]>;
  /** The sizes of earlier checkpoints that it proves consistency with. */
  readonly earlierSizes: readonly number[];
  readonly signer: SignerKey;
}

export async function evidenceFiles(evidence: Evidence, log: SealedLog): Promise<Map<string, Buffer>> {
  const { index, events, streams, imports, openings } = evidence;
  const { tree, size, earlierSizes, signer } = log;
  const [lengths, lines, sizes] = [new StreamLengths(), new LengthsLines(), new Set([...earlierSizes, size])];
  const prove = lengths.prover([...completeNamesOf(index, streams).keys(), ALL_FILES]);
  for await (const headers of log.headers) {
    for (const header of headers) {
      lengths.add(header);
      if (sizes.has(header.position)) lines.add(header.position, prove());
    }
  }
  const checkpoint = { origin: signer.verifier.name, size, root: tree.root(size), streams: lengths.root() };
  const inclusions = events.map(({ position }) => proofLine({ position }, tree.inclusion(position - 1, size)));
  const consistency = earlierSizes.map((earlier) => proofLine({ size: earlier }, tree.consistency(earlier, size)));
  return new Map([
    [EVIDENCE_FILES.checkpoint, Buffer.from(signer.sign(checkpointText(checkpoint)))],
    [EVIDENCE_FILES.events, joined(events.map(({ text }) => `${text}\n`))],
    [EVIDENCE_FILES.proofs, joined(inclusions)],
    [EVIDENCE_FILES.consistency, joined(consistency)],
    [EVIDENCE_FILES.streams, joined(lines.text())],
    [EVIDENCE_FILES.imports, joined(imports.map(({ proof }) => proof))],
    [EVIDENCE_FILES.parts, Buffer.concat(imports.map(({ parts }) => parts))],
    [EVIDENCE_FILES.states, joined(stateLines(openings))],
  ]);
}
