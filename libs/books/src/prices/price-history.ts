import type { SeriesColumns } from '@plumbline/methodologies';
import type { SeriesColumn } from '../market-data/series-column';

/** One series as it will be once the files are in, oldest first. */
export interface PriceHistory {
  readonly keys: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** Where a value was read. Absent for one that is on record already. */
  originAt(at: number): number | undefined;
}

export function priceHistoryOf(read: SeriesColumn | undefined, recorded: SeriesColumns | undefined): PriceHistory {
  if (read && !recorded?.keys.length) {
    const column = read.withoutCancellations();
    return { keys: column.keys, values: column.values, originAt: (at) => column.origin(at) };
  }
  const [keys, values, origins]: [number[], number[], (number | undefined)[]] = [[], [], []];
  for (let inFile = 0, onRecord = 0; ;) {
    const [fileKey, recordKey] = [read?.keys[inFile] ?? Infinity, recorded?.keys[onRecord] ?? Infinity];
    const key = Math.min(fileKey, recordKey);
    if (key === Infinity) return { keys, values, originAt: (at) => origins[at] };
    const was = recordKey === key ? recorded?.values[onRecord++] : undefined;
    const at = fileKey === key ? inFile++ : undefined;
    if (at !== undefined && read?.isCancelled(at)) continue;
    const value = (at === undefined ? was : read?.values[at]) ?? NaN;
    keys.push(key);
    values.push(value);
    origins.push(at === undefined || value === was ? undefined : read?.origin(at));
  }
}
