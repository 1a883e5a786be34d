import { Refusal } from '@plumbline/refusal';
import type { TreeHead } from './proofs';
import { textOf } from './signed-note';

/** https://c2sp.org/tlog-checkpoint. The origin names the log, and is the name of its keys. */
export interface Checkpoint extends TreeHead {
  readonly origin: string;
}

export function checkpointText({ origin, size, root }: Checkpoint): string {
  return `${origin}\n${size}\n${root.toString('base64')}\n`;
}

/** `what` names the note in a refusal. The signature is not checked. */
export function parseCheckpoint(note: string, what: string): Checkpoint {
  const [, origin, size, root = ''] = /^(\S+)\n([1-9]\d{0,14})\n([A-Za-z0-9+/]{43}=)\n/.exec(textOf(note)) ?? [];
  if (origin === undefined) throw new Refusal('invalid', `${what} is not a signed checkpoint`);
  return { origin, size: Number(size), root: Buffer.from(root, 'base64') };
}

/** A note as it was signed, after an editor or a mail program has changed its line ends. */
export function asSigned(saved: string): string {
  return `${saved.trim().replace(/[ \t]*\r?\n/g, '\n')}\n`;
}
