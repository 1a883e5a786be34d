import { isoDate, isoInstant, parseDay, parseInstant } from '@plumbline/calendar';
import { Refusal } from '@plumbline/refusal';
import * as cell from '../layouts/cells';
import { CANCELLED, QUALITIES, type Quality, SERIES_COLUMNS, type SeriesKind } from '../layouts/layouts';
import type { BadRows } from './bad-rows';
import { badCell, type Locate, otherRow, type RowReader } from './row-reader';
import type { SeriesColumn } from './series-column';
import { type Tally, ValueLog } from './value-log';

const QUALITY = cell.oneOf(QUALITIES);
const AN_INSTANT = 'an ISO time with Z or an offset, such as 2025-03-07T15:25:00-05:00, to the microsecond at most';

/** The observations, or the ticks, of all the files of one import. */
export class SeriesSet {
  /** Filled by `settle`. A series' traded prices are under its name, and its lesser ones apart. */
  readonly columns = new Map<string, SeriesColumn>();
  private readonly log = new ValueLog();
  private readonly byName = new Map<string, Tally>();
  /** For each series, the one that came after it last time. Files repeat their order, and a guess beats a hash. */
  private readonly successors: (Tally | undefined)[] = [];
  private last: Tally | undefined;

  constructor(
    private readonly kind: SeriesKind,
    private readonly locate: Locate,
  ) {}

  reader(header: readonly string[]): RowReader {
    const [keyColumn] = SERIES_COLUMNS[this.kind];
    const [keyAt = 0, seriesAt = 0, valueAt = 0] = SERIES_COLUMNS[this.kind].map((column) => header.indexOf(column));
    const [parseKey, expectedKey] = this.kind === 'ticks' ? [parseInstant, AN_INSTANT] : [parseDay, cell.date.expected];
    const qualityAt = header.indexOf('quality');
    const cancelledAt = header.indexOf(CANCELLED);
    let keyText: string | undefined;
    let key: number | undefined;

    const row = (cells: readonly string[], origin: number): boolean => {
      if (cells[keyAt] !== keyText) {
        keyText = cells[keyAt] ?? '';
        key = parseKey(keyText.trim());
      }
      if (key === undefined) throw badCell(this.locate(origin), keyColumn, keyText ?? '', expectedKey);
      const quality = qualityAt < 0 ? 'traded' : this.qualityIn(cells[qualityAt]?.trim() ?? '', origin);
      const series = this.seriesNamed(cells[seriesAt] ?? '', quality, origin);

      if (cancelledAt >= 0 && this.saysCancelled(cells[cancelledAt]?.trim() ?? '', origin))
        return this.log.cancel(series, key, origin);
      const value = (cells[valueAt] ?? '').trim();
      if (this.log.add(series, key, value, origin)) return true;
      if (cell.meansNoValue(value)) return false;
      throw badCell(this.locate(origin), 'value', value, 'a decimal number');
    };

    // Most rows repeat the date of the row before, and name the series that followed its series last time.
    const shortcut = (text: string, start: number, end: number, delimiter: number, origin: number): boolean => {
      const series = this.successors[this.last?.number ?? 0];
      if (series?.quality !== 'traded' || key === undefined || keyText === undefined) return false;
      const seriesStart = afterCell(text, start, keyText, delimiter);
      const valueStart = seriesStart && afterCell(text, seriesStart, series.name, delimiter);
      if (!valueStart || !this.log.addPlain(series, key, text, valueStart, end, origin)) return false;
      this.last = series;
      return true;
    };
    return header.join() === SERIES_COLUMNS[this.kind].join() ? { row, shortcut } : { row };
  }

  settle(badRows: BadRows): void {
    for (const column of this.log.drain()) {
      this.columns.set(keyOf(column.name, column.quality), column);
      column.settle((first, second) => {
        const place = this.locate(column.origin(second));
        const when = keyText(this.kind, column.key(second));
        const earlier = `${column.text(first)} on ${otherRow(this.locate(column.origin(first)), place)}`;
        const reason = `${column.name} has two values for ${when}: ${column.text(second)} here, and ${earlier}`;
        badRows.add(new Refusal('invalid', reason, place));
      });
    }
  }

  private qualityIn(text: string, origin: number): Quality {
    const quality = text === '' ? 'traded' : QUALITY.read(text);
    if (quality === undefined) throw badCell(this.locate(origin), 'quality', text, QUALITY.expected);
    return quality as Quality;
  }

  private saysCancelled(text: string, origin: number): boolean {
    const answer = text === '' ? 'false' : cell.boolean.read(text);
    if (answer === undefined) throw badCell(this.locate(origin), CANCELLED, text, cell.boolean.expected);
    return answer === 'true';
  }

  private seriesNamed(text: string, quality: Quality, origin: number): Tally {
    const before = this.last?.number ?? 0;
    const guess = this.successors[before];
    if (guess?.name === text && guess.quality === quality) return (this.last = guess);

    const name = text.trim();
    let series = this.byName.get(keyOf(name, quality));
    if (!series) {
      if (cell.name.read(name) === undefined) throw badCell(this.locate(origin), 'series', name, cell.name.expected);
      series = this.log.open(name, quality);
      this.byName.set(keyOf(series.name, quality), series);
    }
    return (this.last = this.successors[before] = series);
  }
}

function keyOf(name: string, quality: Quality): string {
  return quality === 'traded' ? name : `${name}\t${quality}`;
}

/** The offset of the next cell, if the one at `start` is exactly this. Otherwise 0. */
function afterCell(text: string, start: number, cell: string, delimiter: number): number {
  for (let at = 0; at < cell.length; at++) {
    const code = text.charCodeAt(start + at);
    if (code !== cell.charCodeAt(at) || code === delimiter) return 0;
  }
  return text.charCodeAt(start + cell.length) === delimiter ? start + cell.length + 1 : 0;
}

/** A day or an instant, as it stands in files and events. */
export function keyText(kind: SeriesKind, key: number): string {
  return kind === 'ticks' ? isoInstant(key) : isoDate(key);
}
