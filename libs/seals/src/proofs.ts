import { HASH_BYTES, nodeHash } from './merkle';

// The algorithms of RFC 9162, sections 2.1.3.2 and 2.1.4.2. They halve by division, as shifts stop at 32 bits.

export interface TreeHead {
  readonly size: number;
  readonly root: Buffer;
}

const half = (count: number): number => Math.floor(count / 2);

/** Whether a leaf stands at `index`, counted from 0, in a tree. */
export function provesInclusion(leaf: Buffer, index: number, head: TreeHead, proof: readonly Buffer[]): boolean {
  if (!Number.isSafeInteger(index) || index < 0 || index >= head.size || leaf.length !== HASH_BYTES) return false;
  return climb(leaf, index, head.size - 1, proof)?.whole.equals(head.root) ?? false;
}

/** Whether the later tree is the earlier one with leaves added. An empty tree vouches for nothing. */
export function provesConsistency(earlier: TreeHead, later: TreeHead, proof: readonly Buffer[]): boolean {
  if (earlier.size < 1 || earlier.size > later.size) return false;
  if (earlier.size === later.size) return proof.length === 0 && earlier.root.equals(later.root);
  let [node, last] = [earlier.size - 1, later.size - 1];
  while (node % 2 === 1) [node, last] = [half(node), half(last)];
  const [seed, ...path] = node === 0 ? [earlier.root, ...proof] : proof;
  const roots = seed && climb(seed, node, last, path);
  return roots !== undefined && roots.left.equals(earlier.root) && roots.whole.equals(later.root);
}

/** The root of the whole tree, and that of the tree which ends with this node. Undefined if the path does not fit. */
function climb(
  seed: Buffer,
  index: number,
  lastIndex: number,
  path: readonly Buffer[],
): { whole: Buffer; left: Buffer } | undefined {
  let [node, last, whole, left] = [index, lastIndex, seed, seed];
  for (const sibling of path) {
    if (last === 0) return undefined;
    if (node % 2 === 1 || node === last) {
      [whole, left] = [nodeHash(sibling, whole), nodeHash(sibling, left)];
      while (node % 2 === 0 && node !== 0) [node, last] = [half(node), half(last)];
    } else whole = nodeHash(whole, sibling);
    [node, last] = [half(node), half(last)];
  }
  return last === 0 ? { whole, left } : undefined;
}
