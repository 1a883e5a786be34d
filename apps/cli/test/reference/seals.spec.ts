import { readdirSync, readFileSync } from 'node:fs';
import { Frontier, leafHash, MerkleTree, provesConsistency, provesInclusion, VerifierKey } from '@plumbline/seals';
import { reference } from './reference';

const vector = (...names) => JSON.parse(readFileSync(reference('data', 'vectors', ...names), 'utf8'));
const bytes = (text) => Buffer.from(text ?? '', 'base64');

function casesIn(kind) {
  const names = readdirSync(reference('data', 'vectors', 'rfc6962', kind), { recursive: true, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.json')).map((name) => [name, vector('rfc6962', kind, name)]);
}

it('gives the RFC 6962 roots, whole and leaf by leaf', () => {
  const { leafInputsHex, rootHashesHexByTreeSize } = vector('rfc6962', 'roots.json');
  const leaves = leafInputsHex.map((hex) => leafHash(Buffer.from(hex, 'hex')));
  const frontier = new Frontier();
  for (const [size, root] of Object.entries(rootHashesHexByTreeSize)) {
    while (frontier.size < Number(size)) frontier.add(leaves[frontier.size]);
    expect([new MerkleTree(leaves).root(Number(size)).toString('hex'), frontier.root().toString('hex')]).toEqual([
      root,
      root,
    ]);
  }
  expect(frontier.size).toBe(8);
});

it.each(casesIn('inclusion'))('inclusion %s', (_, { leafIdx, treeSize, root, leafHash: leaf, proof, wantErr }) => {
  expect(provesInclusion(bytes(leaf), leafIdx, { size: treeSize, root: bytes(root) }, (proof ?? []).map(bytes))).toBe(
    !wantErr,
  );
});

it.each(casesIn('consistency'))('consistency %s', (_, { size1, size2, root1, root2, proof, wantErr }) => {
  expect(
    provesConsistency(
      { size: size1, root: bytes(root1) },
      { size: size2, root: bytes(root2) },
      (proof ?? []).map(bytes),
    ),
  ).toBe(!wantErr);
});

it("accepts the signed note of C2SP's example, and no other text under its signature", () => {
  const { verifierKey, note } = vector('c2sp', 'signed-note-example.json');
  const key = VerifierKey.parse(verifierKey);
  expect([key.hasSigned(note), key.hasSigned(`X${note}`)]).toEqual([true, false]);
});
