/** One series in columns, oldest first. A key is a Day, or an Instant for ticks. */
export interface SeriesColumns {
  readonly keys: Float64Array;
  readonly values: Float64Array;
  /** The log position at which each value became known. */
  readonly positions: Float64Array;
  /** The newest key on record, which may lie beyond the range that was loaded. */
  readonly lastKey: number;
}

const EMPTY = new Float64Array(0);
const NOTHING: SeriesColumns = { keys: EMPTY, values: EMPTY, positions: EMPTY, lastKey: -Infinity };

export class TimeSeries {
  readonly length: number;
  readonly lastKey: number;
  private readonly keys: Float64Array;
  private readonly values: Float64Array;
  private readonly positions: Float64Array;
  // A fold asks for the same or the next day nearly every time, so the last answer is tried first.
  private cursor = 0;

  constructor(
    readonly name: string,
    columns: SeriesColumns = NOTHING,
  ) {
    ({ keys: this.keys, values: this.values, positions: this.positions, lastKey: this.lastKey } = columns);
    this.length = this.keys.length;
  }

  /** The index of the last point on or before a key, or -1. */
  indexAt(key: number): number {
    if (this.key(this.cursor + 1) === key) return ++this.cursor;
    if (this.key(this.cursor) === key) return this.cursor;
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.key(middle) <= key) low = middle + 1;
      else high = middle;
    }
    this.cursor = Math.max(low - 1, 0);
    return low - 1;
  }

  /** NaN outside the series, so that any comparison with it fails. */
  key(index: number): number {
    return index >= 0 && index < this.length ? (this.keys[index] ?? NaN) : NaN;
  }

  value(index: number): number {
    return this.values[index] ?? NaN;
  }

  position(index: number): number {
    return this.positions[index] ?? NaN;
  }
}
