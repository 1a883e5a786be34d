import type { Envelope, StoredEvent } from '@plumbline/event-log/plain';
import { parseCheckpoint } from './checkpoint';
import type { ChainLink } from './key-chain';
import { Frontier, leafHash, splitHashes } from './merkle';
import { Discrepancy } from './verification';

export interface Seal {
  readonly size: number;
  /** The signed checkpoint. */
  readonly note: string;
  /** The hashes of the events since the seal before. A root shows that something changed, and these show what. */
  readonly leaves: Buffer;
  readonly frontier: Buffer;
}

/** The hash of each sealed event, after checking every seal's root against them. */
export function sealedLeaves(seals: readonly Seal[]): Buffer[] {
  const frontier = new Frontier();
  return seals.flatMap(({ size, note, leaves }) => {
    const own = splitHashes(leaves);
    for (const leaf of own) frontier.add(leaf);
    const signed = parseCheckpoint(note, `the seal at position ${size}`);
    if (signed.size !== size || frontier.size !== size || !signed.root.equals(frontier.root()))
      throw new Discrepancy(`the seal at position ${size} was altered, or the one before it is missing`);
    return own;
  });
}

/** Each seal is signed by the key that was the newest at its position. */
export function checkSignatures(seals: readonly Seal[], chain: readonly ChainLink[]): void {
  for (const { size, note } of seals) {
    if (!chain.findLast(({ position }) => position <= size)?.key.hasSigned(note))
      throw new Discrepancy(`the seal at position ${size} is not signed by the log's key`);
  }
}

/** Goes over the whole log, and names the first event that is not as it was sealed. Returns each event's hash. */
export async function checkEvents(
  events: AsyncIterable<StoredEvent>,
  sealed: readonly Buffer[],
  head: number,
  observe?: (event: StoredEvent) => void,
): Promise<Buffer[]> {
  const leaves: Buffer[] = [];
  for await (const event of events) {
    if (event.position !== leaves.length + 1) break;
    leaves.push(checkEvent(event, sealed));
    observe?.(event);
  }
  if (leaves.length < Math.max(head, sealed.length))
    throw new Discrepancy(`event ${leaves.length + 1} is missing from the log`);
  return leaves;
}

/** Returns its hash. */
export function checkEvent(event: StoredEvent, sealed: readonly Buffer[]): Buffer {
  const { position, text } = event;
  const leaf = leafHash(text);
  if (sealed[position - 1]?.equals(leaf) === false) {
    const origin = sealed.findIndex((each) => each.equals(leaf)) + 1;
    throw new Discrepancy(
      origin > 0
        ? `event ${position} is not in its place: the log holds there the event that was sealed at position ${origin}`
        : `event ${position} was altered after it was sealed`,
    );
  }
  const envelope = envelopeOf(event);
  const column = (['id', 'type', 'stream', 'streamVersion'] as const).find((name) => envelope?.[name] !== event[name]);
  if (column) throw new Discrepancy(`event ${position} was altered: its ${column} is not the one in its text`);
  return leaf;
}

/** In canonical text, the fields that the columns repeat come after the data, which is far longer and need not be read. */
function envelopeOf({ text }: StoredEvent): Partial<Envelope> | undefined {
  for (const end of [`{${text.slice(text.lastIndexOf(',"id":"') + 1)}`, text]) {
    try {
      return JSON.parse(end) as Partial<Envelope>;
    } catch {
      continue;
    }
  }
  return undefined;
}
