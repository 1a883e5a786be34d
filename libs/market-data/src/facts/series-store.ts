import { Injectable } from '@nestjs/common';
import type { SeriesKind } from '@plumbline/books';
import { ReadModels } from '@plumbline/event-log';
import { allVersions, type Block, BLOCK_SPAN, type Points } from '../read-model/blocks';
import type { View } from './view';

export interface SeriesRange {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

// `since` reaches back to the block with the last value before the range, and so takes in any correction of it.
const BLOCKS_IN_RANGES = `
  select block.series, block.first_key as "firstKey", block.position, block.rank, block.steps, block.texts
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
  select name, (select max(last_key) from series_blocks where kind = $1 and series = name and position <= $2) as last
  from unnest($3::text[]) as name`;

/** Reads the blocks of observations and ticks. */
@Injectable()
export class SeriesStore {
  constructor(private readonly models: ReadModels) {}

  /** Every version of each value in the ranges and of the last one before, among some neighbours that may be stale. */
  async versions(kind: SeriesKind, ranges: readonly SeriesRange[], view: View): Promise<Map<string, Points>> {
    return new Map([...(await this.blocks(kind, ranges, view))].map(([name, own]) => [name, allVersions(own)]));
  }

  /** The blocks that hold them. */
  async blocks(
    kind: SeriesKind,
    ranges: readonly SeriesRange[],
    { knownAt, without = [] }: View,
  ): Promise<Map<string, Block[]>> {
    if (ranges.length === 0) return new Map();
    const columns = (['name', 'from', 'to'] as const).map((column) => ranges.map((range) => range[column]));
    const blocks = await this.models.db.query<Block[]>(BLOCKS_IN_RANGES, [
      kind,
      knownAt,
      ...columns,
      BLOCK_SPAN[kind],
      without,
    ]);
    const bySeries = new Map<string, Block[]>(ranges.map(({ name }) => [name, []]));
    for (const block of blocks) bySeries.get(block.series)?.push(block);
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

  /** The newest key of each of these series that has any value. */
  async lastKeys(kind: SeriesKind, names: readonly string[], knownAt: number): Promise<Map<string, number>> {
    const rows = await this.models.db.query<{ name: string; last: number | null }[]>(LAST_KEYS, [kind, knownAt, names]);
    return new Map(rows.flatMap(({ name, last }) => (last === null ? [] : [[name, last]])));
  }
}
