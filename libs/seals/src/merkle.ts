import { hash as digest } from 'node:crypto';

// RFC 6962, section 2.1. The two prefixes keep a leaf from passing for a node.
const LEAF = Buffer.of(0);
const NODE = Buffer.of(1);

export const HASH_BYTES = 32;

export function leafHash(content: string | Uint8Array): Buffer {
  return digest('sha256', typeof content === 'string' ? `\0${content}` : Buffer.concat([LEAF, content]), 'buffer');
}

export function nodeHash(left: Buffer, right: Buffer): Buffer {
  return digest('sha256', Buffer.concat([NODE, left, right]), 'buffer');
}

/** The hashes that were written one after another. */
export function splitHashes(joined: Buffer): Buffer[] {
  return Array.from({ length: joined.length / HASH_BYTES }, (_, at) =>
    joined.subarray(at * HASH_BYTES, (at + 1) * HASH_BYTES),
  );
}

/** The roots of a tree's complete subtrees, largest first: all that is needed to grow it. */
export class Frontier {
  constructor(
    public size: number = 0,
    readonly hashes: Buffer[] = [],
  ) {}

  add(leaf: Buffer): void {
    let hash = leaf;
    for (let size = this.size++; size % 2 === 1; size = (size - 1) / 2) {
      const left = this.hashes.pop();
      if (!left) throw new RangeError('The frontier does not fit its size');
      hash = nodeHash(left, hash);
    }
    this.hashes.push(hash);
  }

  root(): Buffer {
    if (this.hashes.length === 0) return digest('sha256', '', 'buffer');
    return this.hashes.reduceRight((right, left) => nodeHash(left, right));
  }
}

/** A whole tree, which can prove things about itself and about every earlier size of itself. */
export class MerkleTree {
  /** By width, then by first leaf. */
  private readonly subtrees = new Map<number, Map<number, Buffer>>();

  constructor(private readonly leaves: readonly Buffer[]) {}

  root(size: number = this.leaves.length): Buffer {
    return size === 0 ? new Frontier().root() : this.hash(0, size);
  }

  /** The audit path of the leaf at `index`, counted from 0. */
  inclusion(index: number, size: number): Buffer[] {
    const path: Buffer[] = [];
    for (let [start, end] = [0, size]; end - start > 1;) {
      const middle = splitOf(start, end);
      path.unshift(index < middle ? this.hash(middle, end) : this.hash(start, middle));
      [start, end] = index < middle ? [start, middle] : [middle, end];
    }
    return path;
  }

  consistency(earlier: number, size: number): Buffer[] {
    const path: Buffer[] = [];
    let [start, end] = [0, size];
    while (end !== earlier) {
      const middle = splitOf(start, end);
      path.unshift(earlier <= middle ? this.hash(middle, end) : this.hash(start, middle));
      [start, end] = earlier <= middle ? [start, middle] : [middle, end];
    }
    return start === 0 ? path : [this.hash(start, end), ...path];
  }

  private hash(start: number, end: number): Buffer {
    if (end - start <= 1) {
      const leaf = this.leaves[start];
      if (!leaf) throw new RangeError(`The tree has no leaf ${start}`);
      return leaf;
    }
    let ofWidth = this.subtrees.get(end - start);
    if (!ofWidth) this.subtrees.set(end - start, (ofWidth = new Map<number, Buffer>()));
    let hash = ofWidth.get(start);
    if (!hash) {
      const middle = splitOf(start, end);
      ofWidth.set(start, (hash = nodeHash(this.hash(start, middle), this.hash(middle, end))));
    }
    return hash;
  }
}

/** The left subtree is the largest complete one that leaves something for the right. */
export function splitOf(start: number, end: number): number {
  let width = 1;
  while (width * 2 < end - start) width *= 2;
  return start + width;
}
