import { canonicalJson } from './canonical-json';

it('sorts the keys "10" and "9" as text', () => {
  expect(canonicalJson({ 9: 'b', 10: 'a', z: { y: 1, x: undefined } })).toBe('{"10":"a","9":"b","z":{"y":1}}');
});

it.each([NaN, Infinity])('refuses %d', (value) => {
  expect(() => canonicalJson({ value })).toThrow('not allowed');
});
