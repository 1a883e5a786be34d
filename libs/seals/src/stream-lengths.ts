import { hash } from 'node:crypto';
import type { Envelope, EventHeader } from '@plumbline/event-log/plain';
import { HASH_BYTES, leafHash, nodeHash } from './merkle';

/** A staged stream counts only once a closing event names it, and that event gives its length. */
const STAGED_STREAM = /^(import|restatement)-/;
/** Each user's events are counted too, so that a voter's can be proved complete without showing anyone else's. */
export const STREAM_COUNTED_BY_TEXT = 'users';
const USER_EVENTS = ['UserAdded', 'UserChanged', 'UserRevoked'];
const EMPTY = Buffer.alloc(HASH_BYTES);
const KEY_BITS = 8 * HASH_BYTES;

/** How many events a name has. The id of the last keeps the count from being guessed from its hash. */
export interface Length {
  readonly name: string;
  readonly length: number;
  readonly last: string;
}

/** A length that is asked for, another's leaf where the search for one ends, or a subtree that no search enters. */
export type ProofNode = Length | { readonly key: string; readonly value: string } | { readonly hash: string };

/** Nodes by their path from the root, in 0s and 1s. An empty subtree is left out. */
export type LengthsProof = ReadonlyMap<string, ProofNode>;

/** The name under which the events of one type in a stream are counted. A stream's own name counts all of its events. */
export function nameOfType(stream: string, type: string): string {
  return `${stream}\n${type}`;
}

/** The name under which the events that add, change and revoke one user are counted. */
export function nameOfUser(user: string): string {
  return `${STREAM_COUNTED_BY_TEXT}\n\n${user}`;
}

/** Every name that an event is counted under. */
export function namesOf(stream: string, type: string, data: () => unknown): string[] {
  if (STAGED_STREAM.test(stream)) return [];
  const names = [stream, nameOfType(stream, type)];
  const isOfUser = stream === STREAM_COUNTED_BY_TEXT && USER_EVENTS.includes(type);
  return isOfUser ? [...names, nameOfUser((data() as { name: string }).name)] : names;
}

interface Leaf {
  readonly key: Buffer;
  count: Length;
  hash?: Buffer;
}

interface Branch {
  readonly children: [Leaf | Branch | undefined, Leaf | Branch | undefined];
  hash?: Buffer;
}

/** The length of every stream, in a binary trie of hashes. It can prove one length, or that a stream has no event. */
export class StreamLengths {
  /** The position of the last event that was added. */
  size = 0;
  private top: Leaf | Branch | undefined;
  private readonly leaves = new Map<string, Leaf>();
  private readonly changed = new Set<Leaf>();

  add({ position, stream, type, id, text }: Omit<EventHeader, 'streamVersion'>): void {
    this.size = position;
    for (const name of namesOf(stream, type, () => (JSON.parse(text ?? '') as Envelope).data)) {
      const leaf = this.leaves.get(name) ?? { key: keyOf(name), count: { name, length: 0, last: id } };
      leaf.count = { name, length: leaf.count.length + 1, last: id };
      this.leaves.set(name, leaf);
      this.changed.add(leaf);
    }
  }

  root(): Buffer {
    for (const leaf of this.changed) this.top = placed(leaf, this.top, 0);
    this.changed.clear();
    return hashOf(this.top);
  }

  /** Returns a function, since an extract asks the same of thousands of checkpoints. */
  prover(names: readonly string[]): () => LengthsProof {
    const all = names.map(keyOf);
    return () => {
      this.root();
      const proof = new Map<string, ProofNode>();
      const visit = (node: Leaf | Branch | undefined, path: string, keys: readonly Buffer[]): void => {
        if (!node) return;
        if (keys.length === 0) proof.set(path, { hash: hashOf(node).toString('base64') });
        else if ('children' in node) {
          node.children.forEach((child, bit) => {
            const own = keys.filter((key) => bitOf(key, path.length) === bit);
            visit(child, `${path}${bit}`, own);
          });
        } else if (names.includes(node.count.name)) proof.set(path, node.count);
        else proof.set(path, { key: node.key.toString('base64'), value: valueOf(node.count).toString('base64') });
      };
      visit(this.top, '', all);
      return proof;
    };
  }
}

/** The lengths that a proof gives for some names. Undefined if it does not lead to the root, or leaves one out. */
export function provenLengths(
  proof: LengthsProof,
  root: Buffer,
  names: readonly string[],
): Map<string, number> | undefined {
  const paths = [...proof.keys()];
  if (paths.some((path) => path.length > KEY_BITS)) return undefined;
  const branches = new Set(paths.flatMap((path) => Array.from(path, (_, length) => path.slice(0, length))));
  const hashAt = (path: string): Buffer => {
    const node = proof.get(path);
    if (!node) return branches.has(path) ? nodeHash(hashAt(`${path}0`), hashAt(`${path}1`)) : EMPTY;
    if ('hash' in node) return bytesOf(node.hash);
    return 'name' in node ? leafOf(keyOf(node.name), valueOf(node)) : leafOf(bytesOf(node.key), bytesOf(node.value));
  };
  if (!hashAt('').equals(root)) return undefined;

  const lengths = new Map<string, number>();
  for (const name of names) {
    const key = keyOf(name);
    let path = '';
    while (!proof.has(path) && branches.has(path)) path += String(bitOf(key, path.length));
    const node = proof.get(path);
    if (node && ('hash' in node || ('key' in node && bytesOf(node.key).equals(key)))) return undefined;
    lengths.set(name, node && 'name' in node && node.name === name ? node.length : 0);
  }
  return lengths;
}

/** Puts a leaf in its place, if it is not there yet, and forgets the hashes above it. */
function placed(leaf: Leaf, node: Leaf | Branch | undefined, depth: number): Leaf | Branch {
  if (!node || node === leaf) {
    leaf.hash = undefined;
    return leaf;
  }
  const branch: Branch = 'children' in node ? node : { children: [undefined, undefined] };
  if ('key' in node) branch.children[bitOf(node.key, depth)] = node;
  const bit = bitOf(leaf.key, depth);
  branch.children[bit] = placed(leaf, branch.children[bit], depth + 1);
  branch.hash = undefined;
  return branch;
}

function hashOf(node: Leaf | Branch | undefined): Buffer {
  if (!node) return EMPTY;
  return (node.hash ??=
    'key' in node
      ? leafOf(node.key, valueOf(node.count))
      : nodeHash(hashOf(node.children[0]), hashOf(node.children[1])));
}

function leafOf(key: Buffer, value: Buffer): Buffer {
  return leafHash(Buffer.concat([key, value]));
}

function keyOf(name: string): Buffer {
  return hash('sha256', name, 'buffer');
}

function valueOf({ length, last }: Length): Buffer {
  return hash('sha256', `${length}\n${last}`, 'buffer');
}

function bitOf(key: Buffer, at: number): 0 | 1 {
  return ((key[at >> 3] ?? 0) >> (7 - (at & 7))) & 1 ? 1 : 0;
}

/** Always a whole hash, so that no bytes can be moved from one to its neighbour. */
function bytesOf(base64: string): Buffer {
  return Buffer.concat([Buffer.from(base64, 'base64')], HASH_BYTES);
}
