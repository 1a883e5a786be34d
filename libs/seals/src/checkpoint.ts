import { Refusal } from '@plumbline/refusal';
import type { TreeHead } from './proofs';
import { textOf } from './signed-note';

/** https://c2sp.org/tlog-checkpoint. The origin names the log, and is the name of its keys. */
export interface Checkpoint extends TreeHead {
  readonly origin: string;
  /** The root of the streams' lengths. Checkpoints of format 1 have none. */
  readonly streams?: Buffer;
}

export function checkpointText({ origin, size, root, streams }: Checkpoint): string {
  const extension = streams ? `streams ${streams.toString('base64')}\n` : '';
  return `${origin}\n${size}\n${root.toString('base64')}\n${extension}`;
}

const CHECKPOINT = /^(\S+)\n([1-9]\d{0,14})\n([A-Za-z0-9+/]{43}=)\n(?:streams ([A-Za-z0-9+/]{43}=)\n)?/;

/** `what` names the note in a refusal. The signature is not checked. */
export function parseCheckpoint(note: string, what: string): Checkpoint {
  const [, origin, size, root = '', streams] = CHECKPOINT.exec(textOf(note)) ?? [];
  if (origin === undefined) throw new Refusal('invalid', `${what} is not a signed checkpoint`);
  return {
    origin,
    size: Number(size),
    root: Buffer.from(root, 'base64'),
    ...(streams && { streams: Buffer.from(streams, 'base64') }),
  };
}

/** A note as it was signed, after an editor or a mail program has changed its line ends. */
export function asSigned(saved: string): string {
  return `${saved.trim().replace(/[ \t]*\r?\n/g, '\n')}\n`;
}
