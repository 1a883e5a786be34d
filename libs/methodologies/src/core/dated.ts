import type { Day } from '@plumbline/calendar';
import { compareText } from '@plumbline/refusal';
import type { Recorded } from './recorded';

/** A record about one security on one day. */
export interface DatedRecord extends Recorded {
  readonly id: string;
  readonly day: Day;
}

const NONE: readonly never[] = [];

/** Records that can be found by security or by date. Their order never depends on how they arrived. */
export class Dated<Item extends DatedRecord> {
  readonly ids: readonly string[];
  readonly all: readonly Item[];
  private readonly byId = new Map<string, Item[]>();

  /** `rank` orders one security's records of one day. */
  constructor(items: readonly Item[], rank: (a: Item, b: Item) => number = () => 0) {
    this.all = items.toSorted((a, b) => a.day - b.day || compareText(a.id, b.id) || rank(a, b));
    for (const item of this.all) {
      const own = this.byId.get(item.id);
      if (own) own.push(item);
      else this.byId.set(item.id, [item]);
    }
    this.ids = [...this.byId.keys()].sort(compareText);
  }

  /** One security's records after a day, up to and including another. */
  of(id: string, after: Day = -Infinity, through: Day = Infinity): readonly Item[] {
    return within(this.byId.get(id) ?? NONE, after, through);
  }

  between(after: Day, through: Day): readonly Item[] {
    return within(this.all, after, through);
  }

  /** The row that holds on a day: the last one on or before it. */
  on(id: string, day: Day): Item | undefined {
    const own = this.byId.get(id);
    const count = own ? countThrough(own, day) : 0;
    return count > 0 ? own?.[count - 1] : undefined;
  }
}

function within<Item extends DatedRecord>(items: readonly Item[], after: Day, through: Day): readonly Item[] {
  const start = countThrough(items, after);
  const end = countThrough(items, through);
  if (start >= end) return NONE;
  return end - start === items.length ? items : items.slice(start, end);
}

function countThrough(items: readonly DatedRecord[], day: Day): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.day ?? Infinity) <= day) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where an id stands, or would stand, among items that are in order of id. */
export function placeAmong<Item>(items: readonly Item[], id: string, idOf: (item: Item) => string): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (idOf(items[middle] as Item) < id) low = middle + 1;
    else high = middle;
  }
  return low;
}
