import { createHash } from 'node:crypto';
import type { Fields, RecordKind } from '@plumbline/engine';
import { counted, type Place, quoted, Refusal } from '@plumbline/refusal';
import { checkMapping, option } from '../dialects/mapping';
import type { ReadingOptions } from '../dialects/options';
import { type FileReading, NotClean, readFile } from '../dialects/read-file';
import { dataPlan } from '../dialects/roles';
import { type Header, readHeader } from '../layouts/header';
import { type FileKind, isSeriesKind, type SeriesKind } from '../layouts/layouts';
import { LIMITS } from '../limits';
import type { Source } from '../source';
import type { RowHandler } from '../tables/table';
import { csvLine } from '../write-csv';
import { BadRows } from './bad-rows';
import { RecordSet } from './record-set';
import type { RowReader } from './row-reader';
import { SeriesSet } from './series-set';

export { keyText } from './series-set';

export interface DataFile extends FileReading {
  readonly name: string;
  readonly kind: FileKind;
  /** Rows with a value, repeats included. */
  readonly rows: number;
  /** Rows marked as having no value. */
  readonly skipped: number;
}

/** The content of a set of data files, read together so that two values for one day are caught across files too. */
export class MarketData {
  readonly files: DataFile[] = [];
  readonly series: Readonly<Record<SeriesKind, SeriesSet>>;
  readonly records = new Map<RecordKind, RecordSet>();
  private readonly starts: { readonly name: string; readonly linesBefore: number }[] = [];
  private lines = 0;

  private constructor() {
    this.series = {
      observations: new SeriesSet('observations', this.locate),
      ticks: new SeriesSet('ticks', this.locate),
    };
  }

  static async read(
    sources: readonly Source[],
    onFile?: (source: Source) => void,
    options: ReadingOptions = {},
  ): Promise<MarketData> {
    checkMapping(options);
    return MarketData.readAll(sources, onFile, options, true).catch((error: unknown) => {
      if (error instanceof NotClean) return MarketData.readAll(sources, onFile, options, false);
      throw error;
    });
  }

  private static async readAll(
    sources: readonly Source[],
    onFile: ((source: Source) => void) | undefined,
    options: ReadingOptions,
    mayBeClean: boolean,
  ): Promise<MarketData> {
    const [data, badRows] = [new MarketData(), new BadRows()];
    for (const source of sources) {
      onFile?.(source);
      await badRows.attemptFile(source.name, () =>
        data.readFile(source.name, (handler) =>
          readFile(source, options, { planOf: dataPlan, handler, badRows, mayBeClean }),
        ),
      );
    }
    if (options.series !== undefined) data.refuseTwoSecurities();
    data.series.observations.settle(badRows);
    data.series.ticks.settle(badRows);
    badRows.refuseAny();
    return data;
  }

  /** Records that came as fields and not in a file. They meet the same checks, as a table called `name`. */
  static async ofRecords(name: string, header: readonly string[], records: readonly Fields[]): Promise<MarketData> {
    const columns = [...new Set([...header, ...records.flatMap(Object.keys)])];
    const rows = [columns, ...records.map((fields) => columns.map((column) => fields[column] ?? ''))];
    const data = new MarketData();
    await data.readFile(name, (handler) => {
      rows.forEach((cells, at) => handler.row(cells, at + 1));
      return Promise.resolve({
        sha256: createHash('sha256').update(rows.map(csvLine).join('')).digest('hex'),
        reading: 'fields',
      });
    });
    return data;
  }

  /** Which of `files` a value came from. */
  fileIndexOf(origin: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if ((this.starts[middle]?.linesBefore ?? 0) < origin) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  readonly locate = (origin: number): Place => {
    const { name = '', linesBefore = 0 } = this.starts[this.fileIndexOf(origin)] ?? {};
    return { file: name, line: origin - linesBefore };
  };

  private async readFile(name: string, feed: (handler: RowHandler) => Promise<FileReading>): Promise<void> {
    const linesBefore = this.lines;
    this.starts.push({ name, linesBefore });
    let table: { header: Header; read: RowReader } | undefined;
    let rows = 0;
    let skipped = 0;

    const shortcut = (text: string, start: number, end: number, delimiter: number, line: number): boolean => {
      const origin = linesBefore + line;
      if (origin > LIMITS.rowsPerImport || !table?.read.shortcut?.(text, start, end, delimiter, origin)) return false;
      this.lines = origin;
      rows++;
      return true;
    };
    const row = (cells: readonly string[], line: number): void => {
      const origin = (this.lines = linesBefore + line);
      if (origin > LIMITS.rowsPerImport) {
        throw new Refusal(
          'too-large',
          `an import may hold at most ${counted(LIMITS.rowsPerImport, 'row')}`,
          this.locate(origin),
        );
      }
      if (cells.every(isBlank)) return;
      if (!table) {
        const header = readHeader(cells, this.locate(origin));
        table = { header, read: this.readerFor(header) };
        return;
      }
      if (cells.length !== table.header.columns.length) this.checkWidth(cells, table.header, origin);
      if (table.read.row(cells, origin)) rows++;
      else skipped++;
    };
    const reading = await feed({ row, shortcut });
    if (!table) throw new Refusal('invalid', 'the file is empty', { file: name });
    this.files.push({ name, ...reading, kind: table.header.kind, rows, skipped });
  }

  /** `--series` gives one name to the rows of every file. */
  private refuseTwoSecurities(): void {
    const [first, ...others] = this.files.flatMap(({ name, security }) => (security ? [{ name, ...security }] : []));
    const other = others.find(({ id, heading }) => heading === first?.heading && id !== first.id);
    if (!first || !other) return;
    const reason = `it holds ${quoted(other.id)}, and ${first.name} holds ${quoted(first.id)}. To read a series for each, leave out --series. If they are one security, add ${option('ignore', other.heading)}`;
    throw new Refusal('invalid', reason, { file: other.name, column: other.heading });
  }

  private readerFor({ kind, columns }: Header): RowReader {
    if (isSeriesKind(kind)) return this.series[kind].reader(columns);
    const records = this.records.get(kind) ?? new RecordSet(kind, this.locate);
    this.records.set(kind, records);
    return records.reader(columns);
  }

  private checkWidth(cells: readonly string[], { columns }: Header, origin: number): void {
    if (cells.length > columns.length && cells.slice(columns.length).every(isBlank)) return;
    const reason = `the row has ${counted(cells.length, 'cell')}, and the header has ${columns.length}`;
    throw new Refusal('invalid', reason, this.locate(origin));
  }
}

function isBlank(cell: string): boolean {
  return cell.trim() === '';
}
