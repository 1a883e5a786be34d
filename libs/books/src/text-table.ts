import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { TextDecoder } from 'node:util';
import { codeOf, counted, Refusal } from '@plumbline/refusal';
import { CsvError, parse } from 'csv-parse/sync';
import { decoderFor, NOT_TEXT } from './decode';
import { fileTooLarge, LIMITS } from './limits';
import { type Source, unreadable } from './source';

export type RowHandler = (cells: string[], line: number) => void;

const BLOCK_BYTES = 256 * 1024;

/** Streams a delimited text file's rows to a handler, and returns the SHA-256 of its bytes. */
export async function readTextTable(source: Source, onRow: RowHandler): Promise<string> {
  const hash = createHash('sha256');
  const splitter = new RowSplitter(source.name, onRow);
  let decoder: TextDecoder | undefined;
  let size = 0;
  try {
    for await (const block of createReadStream(source.path, { highWaterMark: BLOCK_BYTES }) as AsyncIterable<Buffer>) {
      size += block.length;
      if (size > LIMITS.fileBytes) throw fileTooLarge(source.name);
      hash.update(block);
      decoder ??= decoderFor(block);
      splitter.push(decoder.decode(block, { stream: true }));
    }
    splitter.end(decoder?.decode() ?? '');
  } catch (error) {
    if (codeOf(error) === 'ERR_ENCODING_INVALID_ENCODED_DATA')
      throw new Refusal('invalid', NOT_TEXT, { file: source.name });
    throw codeOf(error) === undefined ? error : unreadable(source.name, error);
  }
  return hash.digest('hex');
}

/** Cuts text into whole rows. Most market data holds no quote, and is split several times faster without a parser. */
class RowSplitter {
  private pending = '';
  private line = 1;
  private delimiter: string | undefined;

  constructor(
    private readonly file: string,
    private readonly onRow: RowHandler,
  ) {}

  push(text: string): void {
    // A carriage return at the very end may be the first half of a line end.
    const all = (this.pending + text).replace(/\r\n|\r(?!$)/g, '\n');
    const end = endOfLastRow(all);
    this.pending = all.slice(end);
    this.split(all.slice(0, end));
    if (this.pending.length > LIMITS.lineCharacters) {
      const reason = `a row may hold at most ${counted(LIMITS.lineCharacters, 'character')}; is a quote left open?`;
      throw new Refusal('too-large', reason, { file: this.file, line: this.line });
    }
  }

  end(text: string): void {
    this.push(`${text}\n`);
    this.split(this.pending);
  }

  private split(text: string): void {
    if (text.trim() !== '') this.delimiter ??= delimiterOf(text);
    const delimiter = this.delimiter ?? ',';
    if (text.includes('"')) {
      this.splitQuoted(text, delimiter);
      return;
    }
    for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
      const cells: string[] = [];
      for (let from = start, to; from <= end; from = to + 1) {
        to = text.indexOf(delimiter, from);
        if (to < 0 || to > end) to = end;
        cells.push(text.slice(from, to));
      }
      this.onRow(cells, this.line++);
    }
  }

  private splitQuoted(text: string, delimiter: string): void {
    const before = this.line - 1;
    try {
      parse(text, {
        delimiter,
        record_delimiter: '\n',
        relax_column_count: true,
        trim: true,
        on_record: (cells: string[], { lines }) => {
          this.onRow(cells, this.line);
          this.line = before + lines + 1;
          return null;
        },
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const reason = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is never closed' : 'a quote is out of place';
      throw new Refusal('invalid', reason, { file: this.file, line: this.line });
    }
  }
}

/** The offset after the last line end that lies outside quotes. */
function endOfLastRow(text: string): number {
  if (!text.includes('"')) return text.lastIndexOf('\n') + 1;
  let end = 0;
  let isQuoted = false;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') isQuoted = !isQuoted;
    else if (text[at] === '\n' && !isQuoted) end = at + 1;
  }
  return end;
}

function delimiterOf(text: string): string {
  const header = text.trimStart().split('\n', 1)[0] ?? '';
  return ['\t', ';'].find((candidate) => header.split(candidate).length > header.split(',').length) ?? ',';
}
