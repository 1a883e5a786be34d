import { Injectable } from '@nestjs/common';
import { CANCELLED, type SeriesKind } from '@plumbline/books';
import { ReadModels } from '@plumbline/event-log';
import { type Columns, columnsOf } from '../imports/columns';
import { allVersions, type Block, blockStart, currentVersions, type Points, within } from '../read-model/blocks';
import type { View } from './view';

export interface SeriesRange {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** The blocks of each range, and up to `$6` before it. */
const BLOCKS_IN_RANGES = `
  select block.series, block.start, block.offsets, block.texts, block.positions, block.ranks
  from unnest($3::text[], $4::bigint[], $5::bigint[]) as wanted (name, first, last)
  cross join lateral (
    (select * from series_blocks
     where kind = $1 and series = wanted.name and first_position <= $2 and start < wanted.first
     order by start desc limit $6)
    union all
    select * from series_blocks
    where kind = $1 and series = wanted.name and first_position <= $2 and start between wanted.first and wanted.last
  ) as block`;

const LAST_KEYS = `
  select name, newest.* from unnest($3::text[]) as name
  cross join lateral (
    select last_key as last, last_position <= $2 and texts not like '%${CANCELLED}%' as stands from series_blocks
    where kind = $1 and series = name and first_position <= $2 order by start desc limit 1
  ) as newest`;

const FIRST_KEY = `
  select min(start + value.distance::bigint) as first
  from series_blocks, unnest(string_to_array(offsets, ','), string_to_array(positions, ',')) as value (distance, position)
  where kind = $1 and series = any($2) and start >= $3
    and $4::bigint between first_position and last_position and value.position = $4::text`;

/** How the blocks of a range are decoded, and the first key that then has a value. */
interface Decoder<Decoded> {
  decode(blocks: readonly Block[], range: readonly [number, number], view: View): Decoded;
  firstKeyOf(decoded: Decoded): number | undefined;
}

const VERSIONS: Decoder<Points> = {
  decode: (blocks, range, view) => within(allVersions(blocks), range, view),
  firstKeyOf: (points) => currentVersions(points).keys[0],
};

const COLUMNS: Decoder<Columns> = { decode: columnsOf, firstKeyOf: ({ keys }) => keys[0] };

/** Reads the blocks of observations and ticks. */
@Injectable()
export class SeriesStore {
  constructor(private readonly models: ReadModels) {}

  /** Every version of each value in the ranges, after those from the last key before that has a value. */
  versions(kind: SeriesKind, ranges: readonly SeriesRange[], view: View): Promise<Map<string, Points>> {
    return this.read(kind, ranges, view, VERSIONS);
  }

  /** The current values in the ranges, each after the last one before. */
  columns(kind: SeriesKind, ranges: readonly SeriesRange[], view: View): Promise<Map<string, Columns>> {
    return this.read(kind, ranges, view, COLUMNS);
  }

  /** The earliest key that one import holds of any of these series. `since` is no later than its first. */
  async firstKeyIn(position: number, kind: SeriesKind, names: readonly string[], since: number): Promise<number> {
    const values = [kind, names, blockStart(kind, since), position];
    const [row] = await this.models.db.query<{ first: number | null }[]>(FIRST_KEY, values);
    return row?.first ?? Infinity;
  }

  /** The newest key with a value, of each of these series that ever had one. Minus infinity if all are cancelled. */
  async lastKeys(kind: SeriesKind, names: readonly string[], knownAt: number): Promise<Map<string, number>> {
    const rows = await this.models.db.query<{ name: string; last: number; stands: boolean }[]>(LAST_KEYS, [
      kind,
      knownAt,
      names,
    ]);
    const lastKeys = new Map(rows.map(({ name, last }) => [name, last]));
    const unsure = rows.filter(({ stands }) => !stands).map(({ name, last }) => ({ name, from: last, to: last }));
    for (const [name, { keys }] of await this.columns(kind, unsure, { knownAt }))
      lastKeys.set(name, keys.at(-1) ?? -Infinity);
    return lastKeys;
  }

  /** Where the blocks before a range have no value that stands, it reads further back. */
  private async read<Decoded>(
    kind: SeriesKind,
    ranges: readonly SeriesRange[],
    view: View,
    decoder: Decoder<Decoded>,
  ): Promise<Map<string, Decoded>> {
    const bySeries = new Map<string, Decoded>();
    for (let short = joined(ranges), before = 1; short.length > 0; before *= 8) {
      const blocks = await this.blocks(kind, short, view, before);
      short = short.filter(({ name, from, to }) => {
        const own = blocks.get(name) ?? [];
        const decoded = decoder.decode(own, [from, to], view);
        bySeries.set(name, decoded);
        const mayHaveMore = (own[before - 1]?.start ?? Infinity) < blockStart(kind, from);
        return mayHaveMore && (decoder.firstKeyOf(decoded) ?? Infinity) >= from;
      });
    }
    return bySeries;
  }

  private async blocks(
    kind: SeriesKind,
    ranges: readonly SeriesRange[],
    { knownAt }: View,
    before: number,
  ): Promise<Map<string, Block[]>> {
    const blocks = await this.models.db.query<Block[]>(BLOCKS_IN_RANGES, [
      kind,
      knownAt,
      ranges.map(({ name }) => name),
      ranges.map(({ from }) => blockStart(kind, from)),
      ranges.map(({ to }) => to),
      before,
    ]);
    const bySeries = new Map<string, Block[]>(ranges.map(({ name }) => [name, []]));
    for (const block of blocks.sort((a, b) => a.start - b.start)) bySeries.get(block.series)?.push(block);
    return bySeries;
  }
}

/** One range for each name. A file asks for a series once for each of its qualities. */
function joined(ranges: readonly SeriesRange[]): SeriesRange[] {
  const byName = new Map<string, SeriesRange>();
  for (const { name, from, to } of ranges) {
    const other = byName.get(name) ?? { from, to };
    byName.set(name, { name, from: Math.min(from, other.from), to: Math.max(to, other.to) });
  }
  return [...byName.values()];
}
