import type { Quality } from '../layouts/layouts';
import { CANCELLED_FORM, type DecimalColumns, IRREGULAR_FORM, isSameNumber, textOf } from './decimal-text';

/** Values in columns: 21 bytes each, yet each one's text comes back exactly as given. */
export interface ValueColumns extends DecimalColumns {
  readonly keys: Float64Array;
  /** Where each value was read, as a line number counted through all the files. */
  readonly origins: Uint32Array;
}

export function valueColumns(length: number): ValueColumns {
  return {
    keys: new Float64Array(length),
    values: new Float64Array(length),
    origins: new Uint32Array(length),
    forms: new Uint8Array(length),
  };
}

/** One series as it was read from files. */
export class SeriesColumn {
  constructor(
    readonly name: string,
    readonly quality: Quality,
    private columns: ValueColumns,
    /** By origin. */
    private readonly irregularTexts: ReadonlyMap<number, string> | undefined,
  ) {}

  get length(): number {
    return this.columns.keys.length;
  }

  get keys(): Float64Array {
    return this.columns.keys;
  }

  get values(): Float64Array {
    return this.columns.values;
  }

  key(at: number): number {
    return this.columns.keys[at] ?? NaN;
  }

  origin(at: number): number {
    return this.columns.origins[at] ?? NaN;
  }

  text(at: number): string {
    const form = this.columns.forms[at] ?? 0;
    return form === IRREGULAR_FORM
      ? (this.irregularTexts?.get(this.origin(at)) ?? '')
      : textOf(this.values[at] ?? NaN, form);
  }

  isCancelled(at: number): boolean {
    return this.columns.forms[at] === CANCELLED_FORM;
  }

  withoutCancellations(): SeriesColumn {
    const { keys, values, origins, forms } = this.columns;
    if (!forms.includes(CANCELLED_FORM)) return this;
    const stands = (_: number, at: number): boolean => !this.isCancelled(at);
    const columns = {
      keys: keys.filter(stands),
      values: values.filter(stands),
      origins: origins.filter(stands),
      forms: forms.filter(stands),
    };
    return new SeriesColumn(this.name, this.quality, columns, this.irregularTexts);
  }

  /** Sorts by key and drops exact repeats. Two different values for one key go to `onClash`, and the first is kept. */
  settle(onClash: (first: number, second: number) => void): void {
    const { keys, values, origins, forms } = this.columns;
    let ascending = 1;
    while (ascending < keys.length && this.key(ascending - 1) < this.key(ascending)) ascending++;
    if (ascending >= keys.length) return;

    const kept: number[] = [];
    for (const at of [...keys.keys()].sort((a, b) => this.key(a) - this.key(b) || a - b)) {
      const before = kept.at(-1);
      if (before === undefined || this.key(before) !== this.key(at)) kept.push(at);
      else if (!isSameNumber(this.text(before), this.text(at))) onClash(before, at);
    }
    const reordered = <Column extends Float64Array | Uint32Array | Uint8Array>(column: Column): Column => {
      column.set(kept.map((at) => column[at] ?? 0));
      return column.subarray(0, kept.length) as Column;
    };
    this.columns = {
      keys: reordered(keys),
      values: reordered(values),
      origins: reordered(origins),
      forms: reordered(forms),
    };
  }
}
