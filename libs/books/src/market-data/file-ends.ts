import type { Fields } from '@plumbline/engine';
import { SERIES_COLUMNS, SERIES_KINDS } from '../layouts/layouts';
import type { MarketData } from './market-data';
import { keyText } from './series-set';

/** A row as it would be recorded. */
export interface RowAsRead {
  readonly line: number;
  readonly fields: Fields;
}

const ROWS_AT_EACH_END = 3;

type Candidate = { readonly origin: number; readonly fields: () => Fields };

/** For each file, its first and its last rows, taken from what was read and not from its text. */
export function endsOfFiles(data: MarketData): RowAsRead[][] {
  const ends = data.files.map((): { first: Candidate[]; last: Candidate[] } => ({ first: [], last: [] }));
  const offer = (origin: number, fields: () => Fields): void => {
    const { first = [], last = [] } = ends[data.fileIndexOf(origin)] ?? {};
    const candidate = { origin, fields };
    const isEarly = first.length < ROWS_AT_EACH_END || origin < (first.at(-1)?.origin ?? 0);
    if (isEarly) first.splice(first.findLastIndex((each) => each.origin <= origin) + 1, 0, candidate);
    if (first.length > ROWS_AT_EACH_END) first.pop();
    if (last.length === ROWS_AT_EACH_END && origin < (last[0]?.origin ?? 0)) return;
    last.splice(last.findLastIndex((each) => each.origin <= origin) + 1, 0, candidate);
    if (last.length > ROWS_AT_EACH_END) last.shift();
  };
  for (const kind of SERIES_KINDS) {
    for (const column of data.series[kind].columns.values()) {
      const quality: Fields = column.quality === 'traded' ? {} : { quality: column.quality };
      for (let at = 0; at < column.length; at++)
        offer(column.origin(at), () => ({
          [SERIES_COLUMNS[kind][0]]: keyText(kind, column.key(at)),
          series: column.name,
          value: column.text(at),
          ...quality,
        }));
    }
  }
  for (const { byKey } of data.records.values())
    for (const { fields, origin } of byKey.values()) offer(origin, () => fields);
  return ends.map(({ first, last }) =>
    [...new Set([...first, ...last])].map(({ origin, fields }) => ({
      line: data.locate(origin).line ?? 0,
      fields: fields(),
    })),
  );
}
