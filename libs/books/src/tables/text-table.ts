import { createHash } from 'node:crypto';
import { codeOf, counted, Refusal } from '@plumbline/refusal';
import { CsvError, parse } from 'csv-parse/sync';
import { Decoder, NOT_TEXT, NOT_TEXT_CODE } from '../decode';
import { LIMITS } from '../limits';
import { unreadable } from '../source';
import type { Bytes } from './bytes';
import { delimiterOf, DELIMITERS } from './delimiter';
import { type RowHandler, SERIAL_ZERO, type Table, TYPED } from './table';

/** Small enough that a block's text is born and dies in the young generation, and stays in the processor's cache. */
const BLOCK_BYTES = 32 * 1024;

/** Delimited text, which is streamed. */
export function textTable(file: string, bytes: Bytes): Table {
  const table: Table = {
    serialZero: SERIAL_ZERO,
    async each(handler) {
      const [hash, decoder, splitter] = [createHash('sha256'), new Decoder(), new RowSplitter(file, handler, table)];
      try {
        for await (const chunk of bytes(hash)) {
          for (let at = 0; at < chunk.length; at += BLOCK_BYTES)
            splitter.push(decoder.decode(chunk.subarray(at, at + BLOCK_BYTES)));
        }
        splitter.end(decoder.decode());
      } catch (error) {
        if (codeOf(error) === NOT_TEXT_CODE) throw new Refusal('invalid', NOT_TEXT, { file });
        throw codeOf(error) === undefined ? error : unreadable(file, error);
      }
      return { sha256: hash.digest('hex'), format: `${decoder.encoding}, ${DELIMITERS[table.delimiter ?? ','] ?? ''}` };
    },
  };
  return table;
}

/** Cuts text into whole rows. Most market data holds no quote, and is split several times faster without a parser. */
class RowSplitter {
  private pending = '';
  private endedInReturn = false;
  private line = 1;

  constructor(
    private readonly file: string,
    private readonly handler: RowHandler,
    private readonly table: Table,
  ) {}

  push(block: string): void {
    const rest = this.endedInReturn && block.startsWith('\n') ? block.slice(1) : block;
    if (block !== '') this.endedInReturn = block.endsWith('\r');
    const text = rest.includes('\r') ? rest.replace(/\r\n?/g, '\n') : rest;
    if (text.includes(TYPED)) throw new Refusal('invalid', NOT_TEXT, { file: this.file });
    if (!this.table.delimiter && text.trim() !== '') this.table.delimiter = delimiterOf(text);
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
    const delimiter = this.table.delimiter ?? ',';
    if (text.includes('"')) {
      this.splitQuoted(text, delimiter);
      return;
    }
    const code = delimiter.charCodeAt(0);
    for (let start = from, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1, this.line++) {
      if (!this.handler.shortcut?.(text, start, end, code, this.line))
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
        relax_quotes: true,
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
    // A quote inside a bare cell, as in a title, opens nothing.
    if (text[at] === '"') isQuoted = !isQuoted && /[\n,;\t| "]/.test(text[at - 1] ?? '\n');
    else if (text[at] === '\n' && !isQuoted) end = at + 1;
  }
  return end;
}
