import { CANCELLED } from '@plumbline/books';
import { currentIndexes, type Points } from '@plumbline/market-data/plain';

export interface LatestTick {
  /** Absent if there is none, or all are cancelled. */
  readonly tick?: { readonly time: number; readonly value: number };
  /** The position from which it has been the latest. A correction of its value does not move this, and a cancellation does. */
  readonly since: number;
}

/** The latest tick between two instants, among every version of a series' ticks. */
export function latestTick(points: Points, from: number, to: number): LatestTick {
  const { keys, texts, positions } = points;
  const at = currentIndexes(points).findLast((index) => (keys[index] ?? NaN) >= from && (keys[index] ?? NaN) <= to);
  const time = keys[at ?? -1];
  let since = 0;
  keys.forEach((key, index) => {
    if (key < (time ?? from) || key > to) return;
    const comesOrGoes = keys[index - 1] !== key || texts[index] === CANCELLED || texts[index - 1] === CANCELLED;
    if (comesOrGoes) since = Math.max(since, positions[index] ?? 0);
  });
  return { tick: time === undefined ? undefined : { time, value: Number(texts[at ?? -1]) }, since };
}
