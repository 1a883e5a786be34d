import { isAscii } from 'node:buffer';
import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { TextDecoder } from 'node:util';
import { codeOf, counted, Refusal } from '@plumbline/refusal';
import { CsvError, parse } from 'csv-parse/sync';
import { decoderFor, NOT_TEXT } from './decode';
import { fileTooLarge, LIMITS } from './limits';
import { type Source, unreadable } from './source';

export interface RowHandler {
  row(cells: readonly string[], line: number): void;
  /** May take an unquoted row as it lies in the text, which spares cutting it into cells. Returns whether it did. */
  shortcut(text: string, start: number, end: number, delimiter: number, line: number): boolean;
}

const READ_BYTES = 1024 * 1024;
/** Small enough that a block's text is born and dies in the young generation, and stays in the processor's cache. */
const BLOCK_BYTES = 32 * 1024;

/** Streams a delimited text file's rows to a handler, and returns the SHA-256 of its bytes. */
export async function readTextTable(source: Source, handler: RowHandler): Promise<string> {
  const hash = createHash('sha256');
  const splitter = new RowSplitter(source.name, handler);
  let decoder: TextDecoder | undefined;
  let size = 0;
  let isPlain = true;
  try {
    for await (const bytes of chunksOf(source.path)) {
      size += bytes.length;
      if (size > LIMITS.fileBytes) throw fileTooLarge(source.name);
      hash.update(bytes);
      decoder ??= decoderFor(bytes);
      // While a UTF-8 file has been all ASCII, its bytes are its characters, and decoding is a plain copy.
      isPlain &&= isAscii(bytes);
      for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
        const block = bytes.subarray(at, at + BLOCK_BYTES);
        splitter.push(isPlain ? block.toString('latin1') : decoder.decode(block, { stream: true }));
      }
    }
    splitter.end(decoder?.decode() ?? '');
  } catch (error) {
    if (codeOf(error) === 'ERR_ENCODING_INVALID_ENCODED_DATA')
      throw new Refusal('invalid', NOT_TEXT, { file: source.name });
    throw codeOf(error) === undefined ? error : unreadable(source.name, error);
  }
  return hash.digest('hex');
}

/** Each chunk is valid until the next, as one buffer serves them all. */
async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const buffer = Buffer.allocUnsafe(READ_BYTES);
    for (let read; (read = (await file.read(buffer)).bytesRead) > 0;) yield buffer.subarray(0, read);
  } finally {
    await file.close();
  }
}

/** Cuts text into whole rows. Most market data holds no quote, and is split several times faster without a parser. */
class RowSplitter {
  private pending = '';
  private endedInReturn = false;
  private line = 1;
  private delimiter: string | undefined;

  constructor(
    private readonly file: string,
    private readonly handler: RowHandler,
  ) {}

  push(block: string): void {
    const rest = this.endedInReturn && block.startsWith('\n') ? block.slice(1) : block;
    if (block !== '') this.endedInReturn = block.endsWith('\r');
    const text = rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
    const firstEnd = text.indexOf('\n') + 1;
    if (firstEnd === 0 || text.includes('"') || this.pending.includes('"')) {
      const all = this.pending + text;
      const end = endOfLastRow(all);
      this.pending = all.slice(end);
      this.split(all.slice(0, end));
    } else {
      // The block is walked as it is: joining it to the pending row would make every character slower to reach.
      this.split(this.pending + text.slice(0, firstEnd));
      this.split(text, firstEnd);
      this.pending = text.slice(text.lastIndexOf('\n') + 1);
    }
    if (this.pending.length > LIMITS.lineCharacters) {
      const reason = `a row may hold at most ${counted(LIMITS.lineCharacters, 'character')}; is a quote left open?`;
      throw new Refusal('too-large', reason, { file: this.file, line: this.line });
    }
  }

  end(text: string): void {
    this.push(text);
    this.push('\n');
    this.split(this.pending);
  }

  private split(text: string, from: number = 0): void {
    if (!this.delimiter && text.trim() !== '') this.delimiter = delimiterOf(text);
    const delimiter = this.delimiter ?? ',';
    if (text.includes('"')) {
      this.splitQuoted(text, delimiter);
      return;
    }
    const code = delimiter.charCodeAt(0);
    for (let start = from, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1, this.line++) {
      if (!this.handler.shortcut(text, start, end, code, this.line))
        this.handler.row(text.slice(start, end).split(delimiter), this.line);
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
          this.handler.row(cells, this.line);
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
