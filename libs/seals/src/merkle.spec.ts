import { Frontier, leafHash, MerkleTree } from './merkle';
import { provesConsistency, provesInclusion } from './proofs';

it('proves every leaf and every earlier size of each tree up to 40 leaves, and no other leaf', () => {
  const leaves = Array.from({ length: 40 }, (_, at) => leafHash(String(at)));
  const [tree, frontier] = [new MerkleTree(leaves), new Frontier()];
  for (const leaf of leaves) {
    frontier.add(leaf);
    const head = { size: frontier.size, root: frontier.root() };
    for (let at = 0; at < head.size; at++) {
      const earlier = { size: at + 1, root: tree.root(at + 1) };
      expect(provesInclusion(leaves[at], at, head, tree.inclusion(at, head.size))).toBe(true);
      expect(provesInclusion(leafHash('other'), at, head, tree.inclusion(at, head.size))).toBe(false);
      expect(provesConsistency(earlier, head, tree.consistency(at + 1, head.size))).toBe(true);
    }
  }
});
