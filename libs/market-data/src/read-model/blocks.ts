import { CANCELLED, QUALITIES, type Quality, SERIES_KINDS, type SeriesKind } from '@plumbline/books';
import { type Day, MICROS_PER_DAY, toDay, toInstant } from '@plumbline/calendar';
import type { SeriesChunk } from '../events';
import { isSeenBy, type View } from '../facts/view';
import type { SeriesBlockRow } from './entities';

/** A day's import rewrites one block of each series, and a day's publication reads two, so blocks are short. */
const BLOCK_SPAN: Readonly<Record<SeriesKind, number>> = { observations: 64, ticks: MICROS_PER_DAY };

/** A series' values in columns, oldest first, with their text as it was given. */
export interface Points {
  readonly keys: number[];
  readonly texts: string[];
  readonly positions: number[];
  readonly ranks: number[];
}

export type Block = Pick<SeriesBlockRow, 'series' | 'start' | 'offsets' | 'texts' | 'positions' | 'ranks'>;

/** The ticks that days can read. A day in any time zone lies within a day either side of the same day in UTC. */
export function tickRange(from: Day, through: Day): [number, number] {
  return [(from - 1) * MICROS_PER_DAY, (through + 2) * MICROS_PER_DAY];
}

/** The first key of the block that holds a key. */
export function blockStart(kind: SeriesKind, key: number): number {
  return Math.floor(key / BLOCK_SPAN[kind]) * BLOCK_SPAN[kind];
}

/** Reads dates, or instants for ticks. A file has the same few dates for every series, so each is read once. */
export function keyReader(kind: SeriesKind): (text: string) => number {
  if (kind === 'ticks') return toInstant;
  const days = new Map<string, Day>();
  return (text) => {
    let day = days.get(text);
    if (day === undefined) days.set(text, (day = toDay(text)));
    return day;
  };
}

/** Sorts the values of chunks into blocks. Chunks come in the order in which they became known. */
export class BlockBuilder {
  private readonly blocks: Record<SeriesKind, Map<string, Map<number, Points>>> = {
    observations: new Map(),
    ticks: new Map(),
  };

  add({ kind, series }: SeriesChunk, position: number): this {
    const keyOf = keyReader(kind);
    for (const { name, quality = 'traded', at, values } of series) {
      let own = this.blocks[kind].get(name);
      if (!own) this.blocks[kind].set(name, (own = new Map<number, Points>()));
      const rank = QUALITIES.indexOf(quality);
      for (let row = 0; row < at.length; row++) {
        const key = keyOf(at[row] ?? '');
        const start = blockStart(kind, key);
        let block = own.get(start);
        if (!block) own.set(start, (block = noPoints()));
        block.keys.push(key);
        block.texts.push(values[row] ?? '');
        block.positions.push(position);
        block.ranks.push(rank);
      }
    }
    return this;
  }

  /** Leaves the builder empty. */
  take(): SeriesBlockRow[] {
    const rows: SeriesBlockRow[] = [];
    for (const kind of SERIES_KINDS) {
      for (const [series, own] of this.blocks[kind]) {
        for (const [start, { keys, texts, positions, ranks }] of own) {
          rows.push({
            kind,
            series,
            start,
            lastKey: keys.reduce((last, key) => Math.max(last, key)),
            offsets: keys.map((key) => key - start).join(),
            texts: texts.join(),
            ranks: ranks.join(''),
            positions: positions.join(),
            firstPosition: positions[0] ?? NaN,
            lastPosition: positions.at(-1) ?? NaN,
          });
        }
      }
      this.blocks[kind].clear();
    }
    return rows;
  }
}

/** Every version of every value in one series' blocks, by key, then from the least quality to the best, then oldest first. */
export function allVersions(blocks: readonly Block[]): Points {
  const points: Points = noPoints();
  let isInOrder = true;
  for (const block of blocks) {
    const [texts, positions] = [block.texts.split(','), numbersIn(block.positions)];
    for (const [at, offset] of numbersIn(block.offsets).entries()) {
      const key = block.start + offset;
      if (key <= (points.keys.at(-1) ?? -Infinity)) isInOrder = false;
      points.keys.push(key);
      points.texts.push(texts[at] ?? '');
      points.positions.push(positions[at] ?? NaN);
      points.ranks.push(Number(block.ranks[at]));
    }
  }
  return isInOrder ? points : inKeyOrder(points);
}

/** Throws if any is written in a way that JSON does not allow, such as +1 or .5. */
export function numbersIn(list: string): number[] {
  return JSON.parse(`[${list}]`) as number[];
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
