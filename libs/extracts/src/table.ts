import { csvLine } from '@plumbline/books';

export type Row = readonly string[];

export interface Table<Rows extends Iterable<Row> = readonly Row[]> {
  readonly header: Row;
  readonly rows: Rows;
}

/** A string has a length limit that a large table would pass, so it is joined in pieces. */
const PIECE_CHARACTERS = 1 << 20;

export function joined(lines: Iterable<string>): Buffer {
  const pieces: Buffer[] = [];
  let piece = '';
  for (const line of lines) {
    piece += line;
    if (piece.length < PIECE_CHARACTERS) continue;
    pieces.push(Buffer.from(piece));
    piece = '';
  }
  return Buffer.concat([...pieces, Buffer.from(piece)]);
}

export function csvOf({ header, rows }: Table<Iterable<Row>>): Buffer {
  function* lines(): Generator<string> {
    yield csvLine(header);
    for (const row of rows) yield csvLine(row);
  }
  return joined(lines());
}

/** The lines of a file, without their newlines. */
export function* linesOf(content: Buffer): Generator<Buffer> {
  for (let start = 0; start < content.length;) {
    const end = content.indexOf('\n', start);
    yield content.subarray(start, end < 0 ? undefined : end);
    start = end < 0 ? content.length : end + 1;
  }
}
