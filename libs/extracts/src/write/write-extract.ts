import { Refusal } from '@plumbline/refusal';
import type { SignerKey } from '@plumbline/seals';
import { zipped } from '../archive';
import { FILES, FORMAT, type Manifest, sha256, signedText } from '../manifest';
import { figuresOf, type Period } from '../recalculate/figures';
import type { RecalculationOptions } from '../recalculate/recalculate';
import { jsonOf } from '../table';
import { proveEvidence } from '../verify/evidence';
import { NEWEST_RENDERING, RENDERINGS } from './readable-files';
import { WordingCollector } from './wording-collector';

export interface ExtractSource {
  readonly index: string;
  /** The files that prove it. */
  readonly evidence: ReadonlyMap<string, Buffer>;
  /** The lengths of the streams that are given whole. */
  readonly streams: Readonly<Record<string, number>>;
  readonly signer: SignerKey;
  readonly run: RecalculationOptions['run'];
}

export interface WrittenExtract {
  readonly content: Buffer;
  /** What data of format 1 made it disclose, or leave unproved. */
  readonly warnings: readonly string[];
}

/** Proves the evidence and recalculates the period as a verifier will, and refuses to sign what would fail. */
export async function writeExtract(source: ExtractSource, period: Period): Promise<WrittenExtract> {
  const { index, evidence, streams, signer } = source;
  const about = { index, from: period.from, to: period.to, streams };
  const claim = { ...about, format: FORMAT, signer: signer.verifier.text };
  const { ledger, head } = proveEvidence((name) => evidence.get(name), claim);
  const { size } = head;
  const collector = new WordingCollector(ledger, period, source.run);
  const figures = await figuresOf(ledger, period, collector.run);
  if (figures.levels.rows.length === 0)
    throw new Refusal('not-found', `${ledger.index} has no published level from ${period.from} to ${period.to}`);

  const subject = { ledger, figures, period, size, signer: signer.verifier.text, wording: collector.wording() };
  const files = new Map([...RENDERINGS[NEWEST_RENDERING](subject), ...evidence]);
  return { content: await zipped(signed(files, about, signer)), warnings: ledger.warnings };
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
