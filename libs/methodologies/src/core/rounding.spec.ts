import { toPlaces } from './rounding';

it.each([
  [1.005, 2, '1.01'],
  [-2.5, 0, '-3'],
  [100, 4, '100.0000'],
  [-1e-12, 10, '0.0000000000'],
  [1e21, 1, '1000000000000000000000.0'],
])('rounds %d half away from zero to %i places', (value, places, text) => {
  expect(toPlaces(value, places)).toBe(text);
});
