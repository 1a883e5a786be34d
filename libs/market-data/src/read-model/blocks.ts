import { CANCELLED, QUALITIES, type Quality, type SeriesKind } from '@plumbline/books';
import { type Day, MICROS_PER_DAY, toDay, toInstant } from '@plumbline/calendar';
import type { StagedSeries } from '../events';
import { isSeenBy, type View } from '../facts/view';
import type { SeriesBlockRow } from './entities';

/** No block spans more, so the blocks that touch a range of keys are found by one short index scan. */
export const BLOCK_SPAN: Readonly<Record<SeriesKind, number>> = { observations: 256, ticks: 8 * MICROS_PER_DAY };

/** A series' values in columns, oldest first, with their text as it was given. */
export interface Points {
  readonly keys: number[];
  readonly texts: string[];
  readonly positions: number[];
  readonly ranks: number[];
}

export type Block = Pick<SeriesBlockRow, 'series' | 'firstKey' | 'position' | 'rank' | 'steps' | 'texts'>;

/** The ticks that days can read. A day in any time zone lies within a day either side of the same day in UTC. */
export function tickRange(from: Day, through: Day): [number, number] {
  return [(from - 1) * MICROS_PER_DAY, (through + 2) * MICROS_PER_DAY];
}

export function blocksOf(
  kind: SeriesKind,
  { name, quality = 'traded', at, values }: StagedSeries,
  position: number,
): SeriesBlockRow[] {
  const keys = at.map((text) => (kind === 'ticks' ? toInstant(text) : toDay(text)));
  const spanOf = (index: number): number => Math.floor((keys[index] ?? NaN) / BLOCK_SPAN[kind]);
  const blocks: SeriesBlockRow[] = [];
  for (let start = 0, end = 0; start < keys.length; start = end) {
    for (const span = spanOf(start); end < keys.length && spanOf(end) === span;) end++;
    const run = keys.slice(start, end);
    blocks.push({
      kind,
      series: name,
      position,
      rank: QUALITIES.indexOf(quality),
      firstKey: run[0] ?? NaN,
      lastKey: run.at(-1) ?? NaN,
      steps: run.map((key, index) => key - (run[Math.max(index - 1, 0)] ?? key)).join(),
      texts: values.slice(start, end).join(),
    });
  }
  return blocks;
}

/** Every version of every value in one series' blocks, by key, then from the least quality to the best, then oldest first. */
export function allVersions(blocks: readonly Block[]): Points {
  const points: Points = noPoints();
  let isInOrder = true;
  for (const { firstKey, steps, texts, position, rank } of blocks) {
    if (firstKey <= (points.keys.at(-1) ?? -Infinity)) isInOrder = false;
    let key = firstKey;
    for (const step of steps.split(',')) {
      points.keys.push((key += Number(step)));
      points.positions.push(position);
      points.ranks.push(rank);
    }
    for (const text of texts.split(',')) points.texts.push(text);
  }
  return isInOrder ? points : inKeyOrder(points);
}

export function inKeyOrder(points: Points): Points {
  const { keys, positions, ranks } = points;
  const order = [...keys.keys()].sort(
    (a, b) =>
      (keys[a] ?? 0) - (keys[b] ?? 0) || (ranks[b] ?? 0) - (ranks[a] ?? 0) || (positions[a] ?? 0) - (positions[b] ?? 0),
  );
  return picked(points, order);
}

/** Where the value that counts for each key is: the newest of the best quality that has not been cancelled. */
export function currentIndexes({ keys, texts, ranks }: Points): number[] {
  const indexes: number[] = [];
  let lastKey = NaN;
  keys.forEach((key, index) => {
    const isReplaced = keys[index + 1] === key && ranks[index + 1] === ranks[index];
    if (isReplaced || texts[index] === CANCELLED) return;
    if (key === lastKey) indexes.pop();
    indexes.push(index);
    lastKey = key;
  });
  return indexes;
}

/** Those values, among the keys that `wanted` accepts. */
export function currentVersions(points: Points, wanted?: (key: number, nextKey: number) => boolean): Points {
  const all = currentIndexes(points);
  const keyAt = (at: number): number => points.keys[all[at] ?? -1] ?? Infinity;
  const indexes = wanted ? all.filter((_, at) => wanted(keyAt(at), keyAt(at + 1))) : all;
  return indexes.length === points.keys.length ? points : picked(points, indexes);
}

/** The versions that a view sees in a range of keys, after those from the last key before it that has a value. */
export function within(points: Points, [from, to]: readonly [number, number], view: View): Points {
  const { keys, positions } = points;
  const isSeen = (index: number): boolean => isSeenBy(view, positions[index] ?? NaN);
  let [start, end] = [0, keys.length];
  while (start < end) {
    const middle = (start + end) >>> 1;
    if ((keys[middle] ?? NaN) < from) start = middle + 1;
    else end = middle;
  }
  const seenFrom = (first: number, lastKey: number): Points => {
    const indexes: number[] = [];
    for (let index = first; index < keys.length && (keys[index] ?? NaN) <= lastKey; index++)
      if (isSeen(index)) indexes.push(index);
    return picked(points, indexes);
  };
  while (start > 0) {
    const key = keys[start - 1] ?? NaN;
    while (keys[start - 1] === key) start--;
    if (currentVersions(seenFrom(start, key)).keys.length > 0) break;
  }
  return seenFrom(start, to);
}

export function ofQuality(points: Points, quality: Quality): Points {
  const rank = QUALITIES.indexOf(quality);
  return picked(
    points,
    [...points.ranks.keys()].filter((index) => points.ranks[index] === rank),
  );
}

export function noPoints(): Points {
  return { keys: [], texts: [], positions: [], ranks: [] };
}

function picked({ keys, texts, positions, ranks }: Points, indexes: readonly number[]): Points {
  return {
    keys: indexes.map((index) => keys[index] ?? NaN),
    texts: indexes.map((index) => texts[index] ?? ''),
    positions: indexes.map((index) => positions[index] ?? NaN),
    ranks: indexes.map((index) => ranks[index] ?? 0),
  };
}
