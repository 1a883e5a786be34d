import { isoDate, isoInstant, parseDay, parseInstant } from '@plumbline/calendar';
import { Refusal } from '@plumbline/refusal';
import * as cell from './cells';
import { SERIES_COLUMNS, type SeriesKind } from './layouts';
import { badCell, type Locate, otherRow, type RowReader } from './row-reader';
import { detached, SeriesColumn } from './series-column';

const AN_INSTANT = 'an ISO time with Z or an offset, such as 2025-03-07T15:25:00-05:00, to the microsecond at most';

/** The observations, or the ticks, of all the files of one import. */
export class SeriesSet {
  readonly columns = new Map<string, SeriesColumn>();

  constructor(
    private readonly kind: SeriesKind,
    private readonly locate: Locate,
  ) {}

  reader(header: readonly string[]): RowReader {
    const [keyColumn] = SERIES_COLUMNS[this.kind];
    const [keyAt = 0, seriesAt = 0, valueAt = 0] = SERIES_COLUMNS[this.kind].map((column) => header.indexOf(column));
    const [parseKey, expectedKey] = this.kind === 'ticks' ? [parseInstant, AN_INSTANT] : [parseDay, cell.date.expected];
    let keyText: string | undefined;
    let key: number | undefined;

    return (cells, origin) => {
      if (cells[keyAt] !== keyText) {
        keyText = cells[keyAt] ?? '';
        key = parseKey(keyText.trim());
      }
      if (key === undefined) throw badCell(this.locate(origin), keyColumn, keyText ?? '', expectedKey);
      const name = cells[seriesAt] ?? '';
      const column = this.columns.get(name) ?? this.columnNamed(name.trim(), origin);
      const value = (cells[valueAt] ?? '').trim();
      if (column.add(key, value, origin)) return true;
      if (cell.meansNoValue(value)) return false;
      throw badCell(this.locate(origin), 'value', value, 'a decimal number');
    };
  }

  settle(): void {
    for (const column of this.columns.values()) {
      if (column.length === 0) this.columns.delete(column.name);
      column.settle((first, second) => {
        const place = this.locate(column.origin(second));
        const when = keyText(this.kind, column.key(second));
        const earlier = `${column.text(first)} on ${otherRow(this.locate(column.origin(first)), place)}`;
        const reason = `${column.name} has two values for ${when}: ${column.text(second)} here, and ${earlier}`;
        throw new Refusal('invalid', reason, place);
      });
    }
  }

  private columnNamed(name: string, origin: number): SeriesColumn {
    if (cell.name.read(name) === undefined) throw badCell(this.locate(origin), 'series', name, cell.name.expected);
    const column = this.columns.get(name) ?? new SeriesColumn(detached(name));
    this.columns.set(column.name, column);
    return column;
  }
}

/** A day or an instant, as it stands in files and events. */
export function keyText(kind: SeriesKind, key: number): string {
  return kind === 'ticks' ? isoInstant(key) : isoDate(key);
}
