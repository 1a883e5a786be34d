import { Refusal } from '@plumbline/refusal';

export interface PageRequest {
  readonly limit: number;
  /** The `next` of the page before. */
  readonly after?: string;
}

export interface Page<Item> {
  readonly items: Item[];
  /** Absent on the last page. */
  readonly next?: string;
}

/** Makes a page from up to `limit + 1` items; the extra one only shows that there are more. */
export function pageOf<Item>(items: Item[], { limit }: PageRequest, keyOf: (item: Item) => string): Page<Item> {
  const last = items[limit - 1];
  if (items.length <= limit || last === undefined) return { items };
  return { items: items.slice(0, limit), next: Buffer.from(keyOf(last)).toString('base64url') };
}

/** The parts of the key after which a page starts: the groups of `shape`. Empty for the first page. */
export function cursorOf({ after }: PageRequest, shape: RegExp): (string | undefined)[] {
  if (after === undefined) return [];
  const match = shape.exec(Buffer.from(after, 'base64url').toString());
  if (!match) throw new Refusal('invalid', 'after must be the "next" of an earlier page of this list');
  return match.slice(1);
}

/** A page of a list that is whole in memory, and the same at each read of one position. */
export function sliceOf<Item>(all: readonly Item[], page: PageRequest): Page<Item> {
  const [start = 0] = cursorOf(page, /^(\d{1,15})$/).map(Number);
  return pageOf(all.slice(start, start + page.limit + 1), page, () => String(start + page.limit));
}
