import type { Day } from '@plumbline/calendar';
import { SECURITY_RECORD_KINDS, type SeriesColumns } from '@plumbline/methodologies';

export const RECORD_KINDS = ['calendars', 'disruptions', ...SECURITY_RECORD_KINDS] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** A validated row of a book's file, by column name. An empty cell is left out. */
export type Fields = Readonly<Record<string, string>>;

export interface FactRecord {
  readonly fields: Fields;
  readonly position: number;
}

/** The facts known at one position, as plain data that can pass between threads. Corrections are already applied. */
export interface FactSheet {
  readonly series: ReadonlyMap<string, SeriesColumns>;
  readonly ticks: ReadonlyMap<string, SeriesColumns>;
  readonly records: Readonly<Partial<Record<RecordKind, readonly FactRecord[]>>>;
  /** The series that hold another index's published levels. */
  readonly tickers: ReadonlySet<string>;
  /** By ticker, the day of a parent's next level, for a run that must wait for it. A back-test has none to wait for. */
  readonly nextLevels?: ReadonlyMap<string, Day>;
}

export const NO_FACTS: FactSheet = { series: new Map(), ticks: new Map(), records: {}, tickers: new Set() };

export interface Point {
  readonly key: number;
  readonly value: number;
  readonly position: number;
}

/** `points` are oldest first. */
export function seriesColumns(
  points: readonly Point[],
  lastKey: number = points.at(-1)?.key ?? -Infinity,
): SeriesColumns {
  return {
    keys: Float64Array.from(points, ({ key }) => key),
    values: Float64Array.from(points, ({ value }) => value),
    positions: Float64Array.from(points, ({ position }) => position),
    lastKey,
  };
}

export function pointsIn({ keys, values, positions }: SeriesColumns): Point[] {
  return Array.from(keys, (key, at) => ({ key, value: values[at] ?? NaN, position: positions[at] ?? NaN }));
}
