import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { type CellObject, read, SSF, type WorkBook } from '@e965/xlsx';
import { isoInstant, MICROS_PER_DAY } from '@plumbline/calendar';
import { Exact } from '@plumbline/methodologies';
import { listed, messageOf, quoted, Refusal } from '@plumbline/refusal';
import { fromBufferPromise } from 'yauzl';
import { ZipFile } from 'yazl';
import { LIMITS } from '../limits';
import { type Bytes, collected } from './bytes';
import { SERIAL_ZERO, type Table, TYPED } from './table';

/** Rows and cells that are empty are holes. */
type Grid = readonly (readonly (CellObject | undefined)[] | undefined)[];

const DAYS_FROM_1900_TO_1904 = 1462;
const MOST_PARTS = 10_000;

export async function sheetTable(
  file: string,
  bytes: Bytes,
  { isZip, sheet }: { readonly isZip: boolean; readonly sheet?: string },
): Promise<Table> {
  const hash = createHash('sha256');
  const content = await collected(bytes(hash), LIMITS.sheetBytes, file, 'a spreadsheet');
  let book: WorkBook;
  try {
    book = read(isZip ? await unpacked(content, file) : content, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellFormula: false,
      cellHTML: false,
    });
  } catch (error) {
    throw error instanceof Refusal
      ? error
      : new Refusal('invalid', `this is no spreadsheet that can be read (${messageOf(error).slice(0, 100)})`, { file });
  }
  const gridOf = (name: string): Grid => (book.Sheets[name]?.['!data'] as Grid | undefined) ?? [];
  const name = chosenSheet(book.SheetNames, gridOf, sheet, file);
  const serialZero = SERIAL_ZERO + (book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const facts = { sha256: hash.digest('hex'), format: `the sheet ${quoted(name)}` };
  const width = gridOf(name).reduce((most, cells) => Math.max(most, cells?.length ?? 0), 0);
  if (width * Object.keys(gridOf(name)).length > LIMITS.sheetCells)
    throw new Refusal('too-large', `a sheet may span at most ${LIMITS.sheetCells} cells; save it as a CSV file`, {
      file,
    });
  return {
    serialZero,
    each(handler) {
      gridOf(name).forEach((cells, at) =>
        handler.row(
          Array.from({ length: width }, (_, column) => textOf(cells?.[column], serialZero)),
          at + 1,
        ),
      );
      return Promise.resolve(facts);
    },
  };
}

/** The library inflates whatever it is given. So the parts are inflated here, within a limit, and given to it stored. */
async function unpacked(content: Buffer, file: string): Promise<Buffer> {
  const [reader, writer] = [await fromBufferPromise(content), new ZipFile()];
  let size = 0;
  for await (const entry of reader.eachEntry()) {
    size += entry.uncompressedSize;
    if (size > LIMITS.sheetUnpackedBytes || reader.entryCount > MOST_PARTS)
      throw new Refusal(
        'too-large',
        `a spreadsheet may unpack to at most ${LIMITS.sheetUnpackedBytes / 1024 / 1024} MiB; save it as a CSV file`,
        { file },
      );
    if (!entry.fileName.endsWith('/'))
      writer.addBuffer(await buffer(await reader.openReadStreamPromise(entry)), entry.fileName, { compress: false });
  }
  writer.end();
  return buffer(writer.outputStream);
}

/** Without a choice, the one sheet that has a row of several cells with a digit in it. */
function chosenSheet(
  names: readonly string[],
  gridOf: (name: string) => Grid,
  wanted: string | undefined,
  file: string,
): string {
  const hasData = (name: string): boolean =>
    gridOf(name).some(
      (cells = []) => cells.filter(Boolean).length > 1 && cells.some((cell) => /\d/.test(String(cell?.v ?? ''))),
    );
  const candidates =
    wanted === undefined
      ? names.filter(hasData)
      : names.filter((name) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  const [only] = names.length === 1 && wanted === undefined ? names : candidates.length === 1 ? candidates : [];
  if (only !== undefined) return only;
  const problem =
    wanted === undefined ? 'it is not clear which sheet holds the data' : `there is no sheet ${quoted(wanted)}`;
  throw new Refusal('invalid', `${problem}; name one of ${listed(names.slice(0, 30).map(quoted), 'or')} with --sheet`, {
    file,
  });
}

const NOT_AVAILABLE = 0x2a;

function textOf(cell: CellObject | undefined, serialZero: number): string {
  if (cell?.v === undefined) return '';
  if (cell.t === 'e') return cell.v === NOT_AVAILABLE ? '#N/A' : '#ERROR!';
  if (typeof cell.v !== 'number') return String(cell.v).replaceAll(TYPED, '');
  const format = typeof cell.z === 'string' ? cell.z : '';
  if ((SSF as { is_date(format: string): boolean }).is_date(format) && cell.v >= 1 && cell.v < 110_000) {
    const milliseconds = Math.round(((cell.v + serialZero) * MICROS_PER_DAY) / 1000);
    return isoInstant(milliseconds * 1000).replace('Z', '');
  }
  const isPercent = format.replace(/"[^"]*"|\\./g, '').includes('%');
  return TYPED + (isPercent ? `${new Exact(cell.v).times(100).toString()}%` : String(cell.v));
}
