import fc from 'fast-check';
import { nameOfType, nameOfUser, provenLengths, StreamLengths } from './stream-lengths';

const streams = fc.array(fc.nat(20), { maxLength: 60 }).map((all) => all.map((each) => `index-${each}`));

function lengthsOf(all, isRootTakenOften = false) {
  const lengths = new StreamLengths();
  all.forEach((stream, at) => {
    lengths.add({ position: at + 1, stream, type: 'Event', id: `id-${at}` });
    if (isRootTakenOften) lengths.root();
  });
  return lengths;
}

it('proves the length of any stream, and that another has no event', () => {
  fc.assert(
    fc.property(streams, streams, (all, asked) => {
      const lengths = lengthsOf(all, true);
      expect(lengths.root()).toEqual(lengthsOf(all).root());
      expect(provenLengths(lengths.prover(asked)(), lengths.root(), asked)).toEqual(
        new Map(asked.map((name) => [name, all.filter((each) => each === name).length])),
      );
    }),
    { seed: 1 },
  );
});

it('proves no other length, whichever proof is offered and whichever node is changed or dropped', () => {
  const all = ['a', 'b', 'c', 'd', 'e', 'a', 'a'];
  const lengths = lengthsOf(all);
  const proof = lengths.prover(['a'])();
  const forged = [
    ...['b', 'c', 'absent', 'gone', 'lost'].map((other) => lengths.prover([other])()),
    ...[...proof].flatMap(([path, node]) => [
      new Map([...proof].filter(([other]) => other !== path)),
      new Map(proof).set(path, { name: 'a', length: 2, last: 'id-5' }),
      new Map(proof).set(`${path}0`, { ...node, name: 'a', length: 2, last: 'id-5' }),
    ]),
  ];
  for (const each of forged) expect([3, undefined]).toContain(provenLengths(each, lengths.root(), ['a'])?.get('a'));
});

it('names no stream but those asked for', () => {
  const lengths = lengthsOf(['index-SECRET', 'index-OWN']);
  expect(JSON.stringify([...lengths.prover(['index-OWN', 'absent', 'gone'])()])).not.toContain('SECRET');
});

it('counts each type and each user, and no staged stream', () => {
  const lengths = new StreamLengths();
  [
    ['users', 'UserAdded', 'ann'],
    ['users', 'TokenIssued', 'ann'],
    ['users', 'UserAdded', 'bob'],
    ['users', 'UserRevoked', 'ann'],
    ['import-1', 'SeriesStaged'],
  ].forEach(([stream, type, name], at) =>
    lengths.add({ position: at + 1, stream, type, id: `id-${at}`, text: JSON.stringify({ data: { name } }) }),
  );
  const names = ['users', nameOfType('users', 'UserAdded'), nameOfUser('ann'), nameOfUser('bob'), 'import-1'];
  expect([...provenLengths(lengths.prover(names)(), lengths.root(), names).values()]).toEqual([4, 2, 2, 1, 0]);
});
