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
  // A fold asks for the same or the next day nearly every time, so the last answer is tried first.
  private cursor = 0;

  constructor(
    readonly name: string,
    private readonly columns: SeriesColumns = NOTHING,
  ) {}

  get length(): number {
    return this.columns.keys.length;
  }

  get lastKey(): number {
    return this.columns.lastKey;
  }

  /** The index of the last point on or before a key, or -1. */
  indexAt(key: number): number {
    const { keys } = this.columns;
    if (keys[this.cursor] === key) return this.cursor;
    if (keys[this.cursor + 1] === key) return ++this.cursor;
    let low = 0;
    let high = keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.key(middle) <= key) low = middle + 1;
      else high = middle;
    }
    this.cursor = Math.max(low - 1, 0);
    return low - 1;
  }

  key(index: number): number {
    return this.columns.keys[index] ?? NaN;
  }

  value(index: number): number {
    return this.columns.values[index] ?? NaN;
  }

  position(index: number): number {
    return this.columns.positions[index] ?? NaN;
  }
}
