import type { StoredEvent } from '@plumbline/event-log/plain';
import { Refusal } from '@plumbline/refusal';
import { checkpointText, type MerkleTree, type SignerKey } from '@plumbline/seals';
import { zipped } from '../archive';
import { FILES, FORMAT, type Manifest, sha256, signedText } from '../manifest';
import { figuresOf, type Period } from '../recalculate/figures';
import type { Ledger } from '../recalculate/ledger';
import type { RecalculationOptions } from '../recalculate/recalculate';
import { joined, jsonOf } from '../table';
import { NEWEST_RENDERING, RENDERINGS } from './readable-files';
import { WordingCollector } from './wording-collector';

export interface ExtractSource {
  readonly ledger: Ledger;
  /** The ledger's events as they are stored, oldest first. */
  readonly events: readonly StoredEvent[];
  /** The lengths of the streams that are given whole. */
  readonly streams: Readonly<Record<string, number>>;
  readonly tree: MerkleTree;
  /** The position that the extract is as known at. */
  readonly size: number;
  /** The sizes of earlier checkpoints that it proves consistency with. */
  readonly earlierSizes: readonly number[];
  readonly signer: SignerKey;
  readonly run: RecalculationOptions['run'];
}

/** Recalculates the period, and refuses to sign levels that do not come out as published. */
export async function writeExtract(source: ExtractSource, period: Period): Promise<Buffer> {
  const { ledger, signer, size } = source;
  const collector = new WordingCollector(ledger, period, source.run);
  const figures = await figuresOf(ledger, period, collector.run);
  if (figures.levels.rows.length === 0)
    throw new Refusal('not-found', `${ledger.index} has no published level from ${period.from} to ${period.to}`);

  const subject = { ledger, figures, period, size, signer: signer.verifier.text, wording: collector.wording() };
  const files = new Map([...RENDERINGS[NEWEST_RENDERING](subject), ...proofFiles(source)]);
  return zipped(
    signed(files, { index: ledger.index, from: period.from, to: period.to, streams: source.streams }, signer),
  );
}

/** Adds the manifest and its signature. */
export function signed(
  files: ReadonlyMap<string, Buffer>,
  about: Pick<Manifest, 'index' | 'from' | 'to' | 'streams'> & Pick<Partial<Manifest>, 'format' | 'rendering'>,
  signer: SignerKey,
): Map<string, Buffer> {
  const listed = [...files].map(
    ([name, content]) => [name, { bytes: content.length, sha256: sha256(content) }] as const,
  );
  const manifest = jsonOf({
    format: FORMAT,
    rendering: NEWEST_RENDERING,
    ...about,
    signer: signer.verifier.text,
    files: Object.fromEntries(listed),
  } satisfies Manifest);
  return new Map([
    [FILES.manifest, manifest],
    [FILES.signature, Buffer.from(signer.sign(signedText(manifest)))],
    ...files,
  ]);
}

function proofFiles({ events, tree, size, earlierSizes, signer }: ExtractSource): [string, Buffer][] {
  const line = (about: object, proof: readonly Buffer[]): string =>
    `${JSON.stringify({ ...about, proof: proof.map((hash) => hash.toString('base64')) })}\n`;
  return [
    [
      FILES.checkpoint,
      Buffer.from(signer.sign(checkpointText({ origin: signer.verifier.name, size, root: tree.root(size) }))),
    ],
    [FILES.events, joined(events.map(({ text }) => `${text}\n`))],
    [FILES.proofs, joined(events.map(({ position }) => line({ position }, tree.inclusion(position - 1, size))))],
    [
      FILES.consistency,
      joined(earlierSizes.map((earlier) => line({ size: earlier }, tree.consistency(earlier, size)))),
    ],
  ];
}
