import { latestTick } from './latest-tick';

/** Each version is [time, text, position]. */
const latestOf = (...versions) =>
  latestTick(
    {
      keys: versions.map(([time]) => time),
      texts: versions.map(([, text]) => text),
      positions: versions.map(([, , position]) => position),
      ranks: versions.map(() => 0),
    },
    100,
    199,
  );

it.each([
  [
    'a correction',
    [
      [110, '5', 1],
      [110, '6', 2],
    ],
    { tick: { time: 110, value: 6 }, since: 1 },
  ],
  [
    'a cancellation',
    [
      [110, '5', 1],
      [120, '9', 2],
      [120, 'cancelled', 3],
    ],
    { tick: { time: 110, value: 5 }, since: 3 },
  ],
  [
    'a tick recorded again',
    [
      [110, '5', 1],
      [110, 'cancelled', 2],
      [110, '7', 3],
    ],
    { tick: { time: 110, value: 7 }, since: 3 },
  ],
  [
    "the day's only tick cancelled",
    [
      [90, '4', 1],
      [110, '5', 2],
      [110, 'cancelled', 3],
    ],
    { since: 3 },
  ],
  [
    'an earlier tick cancelled',
    [
      [105, '4', 1],
      [105, 'cancelled', 3],
      [110, '5', 2],
    ],
    { tick: { time: 110, value: 5 }, since: 2 },
  ],
])('follows %s', (_, versions, expected) => expect(latestOf(...versions)).toEqual(expected));
