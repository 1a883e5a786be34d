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
