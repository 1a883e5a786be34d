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

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const IS_PLAIN = /^(?![=+\-@])[^",;\t\r\n]*$/;

/** As in the platform's other CSV files. Those may change, and an extract's must come out the same in every release. */
function csvCell(cell: string): string {
  if (IS_PLAIN.test(cell)) return cell;
  const isNumber = cell.length <= 64 && NUMBER.test(cell) && Number.isFinite(Number(cell));
  const text = /^[=+\-@\t\r]/.test(cell) && !isNumber ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function jsonOf(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

export function csvOf({ header, rows }: Table<Iterable<Row>>): Buffer {
  function* lines(): Generator<string> {
    // Most cells of a long table repeat the one above them.
    let above = header;
    const texts = header.map(csvCell);
    yield `${texts.join(',')}\n`;
    for (const row of rows) {
      row.forEach((cell, at) => {
        if (cell !== above[at]) texts[at] = csvCell(cell);
      });
      above = row;
      yield `${texts.join(',')}\n`;
    }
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
