import { scaleUnderLimits, weightAt } from './capping';

it.each([
  [[50, 30, 15, 5], 0.35, [0.35, 0.35, 0.225, 0.075]],
  [[0.50006, 0.29997, 0.19997], 0.5, [0.5, 0.30000600072, 0.19999399928]],
  [[3, 1], 0.5, [0.5, 0.5]],
  [[3, 0, 1], 0.4, [0.4, 0, 0.4]],
])('caps %j at %d', (sizes, limit, expected) => {
  const items = sizes.map((size) => ({ size, limit }));
  expect(items.map((item) => weightAt(scaleUnderLimits(items, 1), item))).toEqual(
    expected.map((weight) => expect.closeTo(weight, 11)),
  );
});
