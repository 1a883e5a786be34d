import type { Quality } from '../layouts/layouts';
import { CANCELLED_FORM, detached, IRREGULAR_FORM, storeDecimal, storePlain } from './decimal-text';
import { SeriesColumn, type ValueColumns, valueColumns } from './series-column';

const BLOCK_LENGTH = 65_536;

/** A series while it is being read. */
export interface Tally {
  readonly name: string;
  readonly quality: Quality;
  readonly number: number;
  count: number;
  irregularTexts: Map<number, string> | undefined;
}

type Block = ValueColumns & { readonly series: Uint32Array };

/**
 * Values in the order of their rows, sorted into series only at the end. Files run day by day, so writing each value
 * straight to its series would touch thousands of growing arrays in turn.
 */
export class ValueLog {
  private readonly tallies: Tally[] = [];
  private readonly full: Block[] = [];
  private block: Block = newBlock();
  private used = 0;

  open(name: string, quality: Quality = 'traded'): Tally {
    const tally = { name: detached(name), quality, number: this.tallies.length, count: 0, irregularTexts: undefined };
    this.tallies.push(tally);
    return tally;
  }

  /** Adds a value, or returns false if the text is no decimal number. */
  add(series: Tally, key: number, text: string, origin: number): boolean {
    const { block, used } = this;
    if (!storeDecimal(text, block, used)) return false;
    if (block.forms[used] === IRREGULAR_FORM) (series.irregularTexts ??= new Map()).set(origin, detached(text));
    return this.commit(series, key, origin);
  }

  /** Adds the part of a text between two offsets, or returns false if it is no plain decimal. */
  addPlain(series: Tally, key: number, text: string, start: number, end: number, origin: number): boolean {
    return storePlain(text, start, end, this.block, this.used) && this.commit(series, key, origin);
  }

  cancel(series: Tally, key: number, origin: number): true {
    this.block.values[this.used] = NaN;
    this.block.forms[this.used] = CANCELLED_FORM;
    return this.commit(series, key, origin);
  }

  private commit(series: Tally, key: number, origin: number): true {
    const { block, used } = this;
    block.keys[used] = key;
    block.origins[used] = origin;
    block.series[used] = series.number;
    series.count++;
    if (++this.used === BLOCK_LENGTH) {
      this.full.push(block);
      [this.block, this.used] = [newBlock(), 0];
    }
    return true;
  }

  /** Empties the log into one column for each series that has a value. */
  drain(): SeriesColumn[] {
    let total = 0;
    const next = Uint32Array.from(this.tallies, ({ count }) => (total += count) - count);
    const all = valueColumns(total);
    for (let block = this.full.shift(); block; block = this.full.shift()) scatter(block, BLOCK_LENGTH, all, next);
    scatter(this.block, this.used, all, next);

    return this.tallies
      .filter(({ count }) => count > 0)
      .map(({ name, quality, number, count, irregularTexts }) => {
        const end = next[number] ?? 0;
        const own = <Column extends Float64Array | Uint32Array | Uint8Array>(column: Column): Column =>
          column.subarray(end - count, end) as Column;
        return new SeriesColumn(
          name,
          quality,
          { keys: own(all.keys), values: own(all.values), origins: own(all.origins), forms: own(all.forms) },
          irregularTexts,
        );
      });
  }
}

function newBlock(): Block {
  return { ...valueColumns(BLOCK_LENGTH), series: new Uint32Array(BLOCK_LENGTH) };
}

function scatter(
  { series, keys, values, origins, forms }: Block,
  length: number,
  into: ValueColumns,
  next: Uint32Array,
): void {
  for (let from = 0; from < length; from++) {
    const number = series[from] ?? 0;
    const to = next[number] ?? 0;
    next[number] = to + 1;
    into.keys[to] = keys[from] ?? 0;
    into.values[to] = values[from] ?? 0;
    into.origins[to] = origins[from] ?? 0;
    into.forms[to] = forms[from] ?? 0;
  }
}
