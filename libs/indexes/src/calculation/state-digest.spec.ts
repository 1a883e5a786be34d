import { fingerprint } from '@plumbline/event-log/plain';
import fc from 'fast-check';
import { stateDigest } from './state-digest';

it('is the hash of the canonical JSON of a state as a snapshot keeps it', () => {
  const odd = fc.constantFrom(undefined, NaN, -0, Infinity);
  const value = fc.oneof(fc.jsonValue(), fc.array(fc.oneof(odd, fc.record({ b: odd, a: fc.double() }))));
  fc.assert(
    fc.property(fc.dictionary(fc.string(), value), (own) => {
      const state = { day: 1, state: own, atZero: [], amendment: 0 };
      expect(stateDigest(state)).toBe(fingerprint(JSON.parse(JSON.stringify(state))));
    }),
    { seed: 1, numRuns: 300 },
  );
});
