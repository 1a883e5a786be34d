import { Refusal } from '@plumbline/refusal';
import { z } from 'zod';
import { linesOf } from '../table';

/** The files that prove an extract. Those of format 1 lack the last four. */
export const EVIDENCE_FILES = {
  checkpoint: 'checkpoint.txt',
  events: 'events.jsonl',
  proofs: 'proofs.jsonl',
  consistency: 'consistency.jsonl',
  streams: 'streams.jsonl',
  imports: 'imports.jsonl',
  parts: 'parts.jsonl',
  states: 'states.jsonl',
} as const;

const hash = z.string().transform((text) => Buffer.from(text, 'base64'));
const position = z.int().positive();

export const inclusionSchema = z.object({ position, proof: z.array(hash).max(128) });
export const consistencySchema = z.object({ size: position, proof: z.array(hash).max(128) });
export const importSchema = z.object({ position, parts: z.array(z.int().nonnegative()), proof: z.array(hash) });
export const stateSchema = z.object({ position, state: z.looseObject({}) });
export const lengthsSchema = z.object({
  size: position,
  nodes: z.record(
    z.string().regex(/^[01]*$/),
    z.union([
      z.strictObject({ name: z.string(), length: position, last: z.string() }),
      z.strictObject({ key: z.string(), value: z.string() }),
      z.strictObject({ hash: z.string() }),
      z.null(),
    ]),
  ),
});

/** Reads only as far as it is asked to. */
export function* parseLines<Line>(file: string, content: Buffer, schema: z.ZodType<Line>): Generator<Line> {
  let line = 0;
  for (const text of linesOf(content)) {
    line++;
    let parsed: Line;
    try {
      parsed = schema.parse(JSON.parse(text.toString()));
    } catch {
      throw new Refusal('invalid', 'this is not a proof', { file, line });
    }
    yield parsed;
  }
}

export function proofLine(about: object, proof: readonly Buffer[]): string {
  return `${JSON.stringify({ ...about, proof: proof.map((each) => each.toString('base64')) })}\n`;
}
