import { buffer } from 'node:stream/consumers';
import { type CellObject, read, SSF, type WorkBook } from '@e965/xlsx';
import { isoInstant, LAST_DAY, MICROS_PER_DAY } from '@plumbline/calendar';
import { listed, messageOf, quoted, Refusal, type RefusalKind } from '@plumbline/refusal';
import { Decimal } from 'decimal.js';
import { fromBufferPromise } from 'yauzl';
import { ZipFile } from 'yazl';
import { LIMITS } from '../limits';
import { CURRENCY_SIGN, DATED, SERIAL_ZERO, TYPED } from './table';

export interface SheetRequest {
  readonly content: Uint8Array;
  readonly isZip: boolean;
  readonly sheet?: string;
}

export type SheetRow = readonly [line: number, cells: readonly string[]];

export interface Sheet {
  readonly name: string;
  readonly serialZero: number;
  /** Each is the JSON of some rows. Text passes between threads at once, where many small arrays would not. */
  readonly blocks: readonly string[];
}

/** A refusal loses its class between threads, so it travels as data. */
export type SheetAnswer = Sheet | { readonly kind: RefusalKind; readonly reason: string };

/** Rows and cells that are empty are holes. */
type Grid = readonly (readonly (CellObject | undefined)[] | undefined)[];

const DAYS_FROM_1900_TO_1904 = 1462;
const MOST_PARTS = 10_000;
const CELLS_PER_BLOCK = 20_000;

/** What a worker thread runs. */
export default async function readSheet({ content, isZip, sheet }: SheetRequest): Promise<SheetAnswer> {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  try {
    return sheetOf(parsed(isZip ? await unpacked(bytes) : bytes), sheet);
  } catch (error) {
    if (error instanceof Refusal) return { kind: error.kind, reason: error.reason };
    return { kind: 'invalid', reason: `this is no spreadsheet that can be read (${messageOf(error).slice(0, 100)})` };
  }
}

/** The library prints what it does not know of a damaged file, and has no option to keep it from that. */
function parsed(content: Buffer): WorkBook {
  const { log, warn, error } = console;
  const nothing = (): undefined => undefined;
  Object.assign(console, { log: nothing, warn: nothing, error: nothing });
  try {
    return read(content, { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false });
  } finally {
    Object.assign(console, { log, warn, error });
  }
}

function sheetOf(book: WorkBook, wanted: string | undefined): Sheet {
  const gridOf = (name: string): Grid => (book.Sheets[name]?.['!data'] as Grid | undefined) ?? [];
  const name = chosenSheet(book.SheetNames, gridOf, wanted);
  const serialZero = SERIAL_ZERO + (book.Workbook?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0);
  const width = gridOf(name).reduce((most, cells) => Math.max(most, cells?.length ?? 0), 0);
  if (width * Object.keys(gridOf(name)).length > LIMITS.sheetCells)
    throw new Refusal('too-large', `a sheet may span at most ${LIMITS.sheetCells} cells; save it as a CSV file`);
  const [blocks, rows]: [string[], SheetRow[]] = [[], []];
  gridOf(name).forEach((cells, at) => {
    rows.push([at + 1, Array.from({ length: width }, (_, column) => textOf(cells?.[column], serialZero))]);
    if (rows.length * width >= CELLS_PER_BLOCK) blocks.push(JSON.stringify(rows.splice(0)));
  });
  return { name, serialZero, blocks: [...blocks, JSON.stringify(rows)] };
}

/** The library inflates whatever it is given. So the parts are inflated here, within a limit, and given to it stored. */
async function unpacked(content: Buffer): Promise<Buffer> {
  const [reader, writer] = [await fromBufferPromise(content), new ZipFile()];
  let size = 0;
  for await (const entry of reader.eachEntry()) {
    size += entry.uncompressedSize;
    if (size > LIMITS.sheetUnpackedBytes || reader.entryCount > MOST_PARTS)
      throw new Refusal(
        'too-large',
        `a spreadsheet may unpack to at most ${LIMITS.sheetUnpackedBytes / 1024 / 1024} MiB; save it as a CSV file`,
      );
    if (!entry.fileName.endsWith('/'))
      writer.addBuffer(await buffer(await reader.openReadStreamPromise(entry)), entry.fileName, { compress: false });
  }
  writer.end();
  return buffer(writer.outputStream);
}

/** Without a choice, the one sheet that has a row of several cells with a digit in it. */
function chosenSheet(names: readonly string[], gridOf: (name: string) => Grid, wanted: string | undefined): string {
  const withData = names.filter((name) =>
    gridOf(name).some(
      (cells = []) => cells.filter(Boolean).length > 1 && cells.some((cell) => /\d/.test(String(cell?.v ?? ''))),
    ),
  );
  const candidates =
    wanted === undefined ? withData : names.filter((name) => name.trim().toLowerCase() === wanted.trim().toLowerCase());
  const [only] = names.length === 1 && wanted === undefined ? names : candidates.length === 1 ? candidates : [];
  if (only !== undefined) return only;
  const problem =
    wanted === undefined ? 'it is not clear which sheet holds the data' : `there is no sheet ${quoted(wanted)}`;
  const choices = (withData.length > 0 ? withData : names).slice(0, 30).map(quoted);
  throw new Refusal('invalid', `${problem}; name one of ${listed(choices, 'or')} with --sheet`);
}

const NOT_AVAILABLE = 0x2a;
/** As a format writes it: `[$£-809]`, `"£"`, `\£` or bare. In `[$-809]`, the dollar sign only starts a locale. */
const UNIT_IN_FORMAT = new RegExp(String.raw`\[\$(${CURRENCY_SIGN})[-\]]|(?<!\[)(${CURRENCY_SIGN}|(?<=0["\\ ]*)p\b)`);

/** A number comes with the percent sign or the currency that its format shows. */
function textOf(cell: CellObject | undefined, serialZero: number): string {
  if (cell?.v === undefined) return '';
  if (cell.t === 'e') return cell.v === NOT_AVAILABLE ? '#N/A' : '#ERROR!';
  if (typeof cell.v !== 'number') return String(cell.v).replaceAll(TYPED, '');
  const format = typeof cell.z === 'string' ? cell.z : '';
  if ((SSF as { is_date(format: string): boolean }).is_date(format)) {
    if (!(cell.v >= 0 && cell.v + serialZero <= LAST_DAY)) return DATED + String(cell.v);
    const text = isoInstant(Math.round(((cell.v + serialZero) * MICROS_PER_DAY) / 1000) * 1000).replace('Z', '');
    return DATED + (cell.v < 1 ? text.slice('YYYY-MM-DDT'.length) : text);
  }
  if (format.replace(/"[^"]*"|\\./g, '').includes('%'))
    return `${TYPED}${new Decimal(`${cell.v}`).times(100).toFixed()}%`;
  const [, inBrackets, written] = UNIT_IN_FORMAT.exec(format) ?? [];
  return TYPED + String(cell.v) + (inBrackets ?? written ?? '');
}
