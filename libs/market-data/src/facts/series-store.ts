import { Injectable } from '@nestjs/common';
import { CANCELLED, type SeriesKind } from '@plumbline/books';
import { ReadModels } from '@plumbline/event-log';
import { allVersions, type Block, BLOCK_SPAN, currentVersions, type Points } from '../read-model/blocks';
import type { View } from './view';

export interface SeriesRange {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

// `since` reaches back to the block with the last value before the range, and so takes in any correction of it.
const BLOCKS_IN_RANGES = `
  select block.series, block.first_key as "firstKey", block.last_key as "lastKey",
    block.position, block.rank, block.steps, block.texts
  from unnest($3::text[], $4::bigint[], $5::bigint[]) as wanted (name, first, last)
  cross join lateral (
    select coalesce(max(last_key), wanted.first) as since from series_blocks
    where kind = $1 and series = wanted.name and last_key < wanted.first and position <= $2 and position <> all($7)
  ) as reach
  cross join lateral (
    select * from series_blocks
    where kind = $1 and series = wanted.name and position <= $2 and position <> all($7)
      and last_key between reach.since and wanted.last + $6 and first_key <= wanted.last
    order by last_key, position
  ) as block`;

const LAST_KEYS = `
  select name, newest.* from unnest($3::text[]) as name
  cross join lateral (
    select last_key as last, texts like '%${CANCELLED}' as "isCancelled" from series_blocks
    where kind = $1 and series = name and position <= $2 order by last_key desc, position desc limit 1
  ) as newest`;

type StoredBlock = Block & { readonly lastKey: number };

/** Reads the blocks of observations and ticks. */
@Injectable()
export class SeriesStore {
  constructor(private readonly models: ReadModels) {}

  /** Every version of each value in the ranges and of the last one before, among some neighbours that may be stale. */
  async versions(kind: SeriesKind, ranges: readonly SeriesRange[], view: View): Promise<Map<string, Points>> {
    return new Map([...(await this.blocks(kind, ranges, view))].map(([name, own]) => [name, allVersions(own)]));
  }

  /** The blocks that hold them. Where the last values before a range are cancelled, it reads further back. */
  async blocks(kind: SeriesKind, ranges: readonly SeriesRange[], view: View): Promise<Map<string, Block[]>> {
    const bySeries = await this.read(kind, ranges, view);
    let short = ranges.map((range) => ({ range, readFrom: range.from }));
    for (let reach = 0; short.length > 0; reach = 2 * reach + BLOCK_SPAN[kind]) {
      short = short.flatMap(({ range, readFrom }) => {
        const since = cancelledSince(bySeries.get(range.name) ?? [], readFrom, range.from);
        return since === undefined ? [] : [{ range, readFrom: since - reach }];
      });
      const wider = short.map(({ range, readFrom }) => ({ ...range, from: readFrom }));
      for (const [name, own] of await this.read(kind, wider, view)) bySeries.set(name, own);
    }
    return bySeries;
  }

  /** The earliest key that one import holds of any of these series. `since` is no later than its first. */
  async firstKeyIn(position: number, kind: SeriesKind, names: readonly string[], since: number): Promise<number> {
    const [row] = await this.models.db.query<{ first: number | null }[]>(
      'select min(first_key) as first from series_blocks where kind = $1 and series = any($2) and last_key >= $3 and position = $4',
      [kind, names, since, position],
    );
    return row?.first ?? Infinity;
  }

  /** The newest key with a value, of each of these series that ever had one. Minus infinity if all are cancelled. */
  async lastKeys(kind: SeriesKind, names: readonly string[], knownAt: number): Promise<Map<string, number>> {
    const rows = await this.models.db.query<{ name: string; last: number; isCancelled: boolean }[]>(LAST_KEYS, [
      kind,
      knownAt,
      names,
    ]);
    const lastKeys = new Map(rows.map(({ name, last }) => [name, last]));
    const cancelled = rows
      .filter(({ isCancelled }) => isCancelled)
      .map(({ name, last }) => ({ name, from: last, to: last }));
    for (const [name, points] of await this.versions(kind, cancelled, { knownAt }))
      lastKeys.set(name, currentVersions(points).keys.at(-1) ?? -Infinity);
    return lastKeys;
  }

  private async read(
    kind: SeriesKind,
    ranges: readonly SeriesRange[],
    { knownAt, without = [] }: View,
  ): Promise<Map<string, StoredBlock[]>> {
    if (ranges.length === 0) return new Map();
    const columns = (['name', 'from', 'to'] as const).map((column) => ranges.map((range) => range[column]));
    const blocks = await this.models.db.query<StoredBlock[]>(BLOCKS_IN_RANGES, [
      kind,
      knownAt,
      ...columns,
      BLOCK_SPAN[kind],
      without,
    ]);
    const bySeries = new Map<string, StoredBlock[]>(ranges.map(({ name }) => [name, []]));
    for (const block of blocks) bySeries.get(block.series)?.push(block);
    return bySeries;
  }
}

/**
 * A read from `readFrom` has every version of the keys from the end of the last block before that. Returns that end, if
 * all the values from there up to `before` are cancelled.
 */
function cancelledSince(blocks: readonly StoredBlock[], readFrom: number, before: number): number | undefined {
  const since = blocks.find(({ lastKey }) => lastKey < readFrom)?.lastKey;
  if (since === undefined || !blocks.some(({ texts }) => texts.includes(CANCELLED))) return undefined;
  return currentVersions(allVersions(blocks)).keys.some((key) => key >= since && key < before) ? undefined : since;
}
