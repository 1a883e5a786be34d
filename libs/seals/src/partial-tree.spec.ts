import fc from 'fast-check';
import { leafHash, MerkleTree } from './merkle';
import { PartialTree, rootOfPartial } from './partial-tree';

it("has RFC 6962's root, which the leaves shown lead to only in their own places", () => {
  fc.assert(
    fc.property(fc.array(fc.boolean(), { minLength: 1, maxLength: 40 }), (isShown) => {
      const texts = isShown.map((_, at) => `part ${at} é`);
      const tree = new PartialTree();
      for (const text of texts) tree.add(text);
      const root = new MerkleTree(texts.map((text) => leafHash(Buffer.from(text)))).root();
      expect(tree.root()).toEqual(root);

      const indexes = [...texts.keys()].filter((at) => isShown[at]);
      const shown = indexes.map((at) => [at, leafHash(texts[at])] as const);
      const proof = tree.proofOf(indexes);
      expect(rootOfPartial(texts.length, shown, proof)).toEqual(root);
      expect(rootOfPartial(texts.length, shown, [...proof, root])).toBeUndefined();
      if (shown.length === 0) return;
      const moved = shown.map(([at, leaf]) => [at + 1, leaf] as const);
      for (const forged of [moved, shown.slice(1), [...shown, shown[0]]])
        expect(rootOfPartial(texts.length, forged, proof)).not.toEqual(root);
    }),
    { seed: 1 },
  );
});
