import type { Day } from '@plumbline/calendar';
import type { TimeSeries } from './time-series';

const DAYS_AT_ONCE = 32;

/** For each series of a panel: its last value on or before a day, that value's date (NaN if none) and its position. */
export interface CrossSection {
  readonly days: Float64Array;
  readonly values: Float64Array;
  readonly positions: Float64Array;
}

/**
 * Many series, read day by day. Series are stored one after another, so a day of thousands of them would miss the
 * processor's cache on each. The panel turns a month of them round at a time.
 */
export class Panel {
  private first = NaN;
  private readonly table: CrossSection;

  constructor(private readonly series: readonly TimeSeries[]) {
    const cells = (): Float64Array => new Float64Array(series.length * DAYS_AT_ONCE);
    this.table = { days: cells(), values: cells(), positions: cells() };
  }

  /** Valid until the next call. */
  on(day: Day): CrossSection {
    if (!(day >= this.first && day < this.first + DAYS_AT_ONCE)) this.fillFrom(day);
    const start = (day - this.first) * this.series.length;
    const row = (cells: Float64Array): Float64Array => cells.subarray(start, start + this.series.length);
    return { days: row(this.table.days), values: row(this.table.values), positions: row(this.table.positions) };
  }

  private fillFrom(first: Day): void {
    const { days, values, positions } = this.table;
    const width = this.series.length;
    this.first = first;
    this.series.forEach((series, column) => {
      let at = series.indexAt(first);
      for (let row = 0, cell = column; row < DAYS_AT_ONCE; row++, cell += width) {
        if (series.key(at + 1) <= first + row) at++;
        days[cell] = series.key(at);
        if (at < 0) continue;
        values[cell] = series.value(at);
        positions[cell] = series.position(at);
      }
    });
  }
}
