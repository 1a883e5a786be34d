import { createHash } from 'node:crypto';
import { messageOf, Refusal } from '@plumbline/refusal';
import { z } from 'zod';
import { EVIDENCE_FILES } from './evidence/lines';

export const FORMAT = 2;

/** The files that a verifier reads or recalculates. Any other is made again by the extract's rendering. */
export const FILES = {
  manifest: 'manifest.json',
  signature: 'manifest.sig',
  ...EVIDENCE_FILES,
  levels: 'levels.csv',
  weights: 'weights.csv',
} as const;

const manifestSchema = z.object({
  format: z.literal([1, FORMAT]),
  /** How the readable files were made from the events. Absent if the release that wrote them numbered none. */
  rendering: z.int().positive().optional(),
  index: z.string(),
  from: z.iso.date(),
  to: z.iso.date(),
  signer: z.string(),
  /** How many events each stream held at the checkpoint, for the streams that are given whole. */
  streams: z.record(z.string(), z.int().nonnegative()),
  files: z.record(z.string(), z.object({ bytes: z.int().nonnegative(), sha256: z.string() })),
});

export type Manifest = z.output<typeof manifestSchema>;

export function parseManifest(content: Buffer): Manifest {
  try {
    const value = JSON.parse(content.toString()) as { format?: unknown };
    if (typeof value.format === 'number' && value.format > FORMAT)
      throw new Error(`it has format ${value.format}, and this release reads up to ${FORMAT}`);
    const { data, error } = manifestSchema.safeParse(value);
    if (!data) throw new Error(`${error.issues[0]?.path.join('.') ?? 'it'} is not as the format requires`);
    if (data.format > 1 && data.rendering === undefined) throw new Error(`format ${data.format} needs a rendering`);
    return data;
  } catch (error) {
    throw new Refusal('invalid', messageOf(error), { file: FILES.manifest });
  }
}

export function sha256(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The text of the note in `manifest.sig`. Its first line keeps it from passing for a checkpoint. */
export function signedText(manifest: Buffer): string {
  return `plumbline-extract\n${sha256(manifest)}\n`;
}
