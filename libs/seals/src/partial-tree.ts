import { hash } from 'node:crypto';
import { HASH_BYTES, nodeHash, splitOf } from './merkle';

/**
 * An RFC 6962 tree of which some leaves are shown together. An import has a leaf for each series, so a history has
 * millions: hashes are kept as text here, which costs half as much as a Buffer for each.
 */
export class PartialTree {
  private readonly leaves: string[] = [];
  private static readonly pair = Buffer.alloc(1 + 2 * HASH_BYTES, 1);

  get size(): number {
    return this.leaves.length;
  }

  add(leaf: string): void {
    this.leaves.push(hash('sha256', `\0${leaf}`, 'binary'));
  }

  root(): Buffer {
    return Buffer.from(this.hash(0, this.size), 'binary');
  }

  /** From left to right, the root of each largest subtree that has none of these leaves. `shown` is in order. */
  proofOf(shown: readonly number[]): Buffer[] {
    const proof: Buffer[] = [];
    let next = 0;
    const visit = (start: number, end: number): void => {
      if ((shown[next] ?? Infinity) >= end) proof.push(Buffer.from(this.hash(start, end), 'binary'));
      else if (end - start === 1) next++;
      else {
        visit(start, splitOf(start, end));
        visit(splitOf(start, end), end);
      }
    };
    visit(0, this.size);
    return proof;
  }

  private hash(start: number, end: number): string {
    if (end - start <= 1) return this.leaves[start] ?? '';
    const middle = splitOf(start, end);
    const children = this.hash(start, middle) + this.hash(middle, end);
    PartialTree.pair.write(children, 1, 'binary');
    return hash('sha256', PartialTree.pair, 'binary');
  }
}

/** The root that some leaves and their proof lead to. Undefined if they do not fit a tree of that size. */
export function rootOfPartial(
  size: number,
  shown: readonly (readonly [index: number, leaf: Buffer])[],
  proof: readonly Buffer[],
): Buffer | undefined {
  let [next, used] = [0, 0];
  const visit = (start: number, end: number): Buffer | undefined => {
    const [index = Infinity, leaf] = shown[next] ?? [];
    if (index >= end) return proof[used++];
    if (end - start === 1) {
      next++;
      return index === start ? leaf : undefined;
    }
    const middle = splitOf(start, end);
    const left = visit(start, middle);
    const right = left && visit(middle, end);
    return left?.length === HASH_BYTES && right?.length === HASH_BYTES ? nodeHash(left, right) : undefined;
  };
  const root = size >= 1 ? visit(0, size) : undefined;
  return next === shown.length && used === proof.length ? root : undefined;
}
