import { isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { decode } from 'iconv-lite';

export const NOT_TEXT = 'this is not text in one of UTF-8, UTF-16 and Windows-1252; save it again as UTF-8';

export const NOT_TEXT_CODE = 'ERR_ENCODING_INVALID_ENCODED_DATA';

/** Decodes a file piece by piece. Its first bytes show UTF-16, and its first that are not ASCII show whether it is UTF-8. */
export class Decoder {
  private found: 'UTF-8' | 'UTF-16' | 'Windows-1252' | undefined;
  private strict: TextDecoder | undefined;
  private hasBegun = false;
  /** The start of a character that the last piece ended in. */
  private held: Buffer = Buffer.alloc(0);

  get encoding(): string {
    return this.found ?? 'UTF-8';
  }

  /** Throws a TypeError at bytes that are no text. With no bytes, it ends. */
  decode(piece?: Buffer): string {
    if (!this.hasBegun && piece) this.begin(piece);
    // While a file has been all ASCII, its bytes are its characters, and decoding is a plain copy.
    if (!this.found && this.held.length === 0 && (!piece || isAscii(piece))) return piece?.toString('latin1') ?? '';
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, piece ?? Buffer.alloc(0)]) : piece;
    this.held = Buffer.alloc(0);
    if (!this.found && bytes) {
      const whole = piece ? bytes.subarray(0, bytes.findLastIndex((byte) => byte < 0x80) + 1) : bytes;
      if (piece && isAscii(whole) && bytes.length - whole.length < 8) {
        this.held = Buffer.from(bytes.subarray(whole.length));
        return whole.toString('latin1');
      }
      this.found = isUtf8(whole) ? 'UTF-8' : 'Windows-1252';
      if (this.found === 'UTF-8') this.strict = new TextDecoder('utf-8', { fatal: true });
    }
    return this.strict ? this.strict.decode(bytes, { stream: piece !== undefined }) : western(bytes ?? Buffer.alloc(0));
  }

  private begin([first, second]: Buffer): void {
    this.hasBegun = true;
    const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
    const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
    if (!isLittle && !isBig) return;
    this.found = 'UTF-16';
    this.strict = new TextDecoder(isLittle ? 'utf-16le' : 'utf-16be', { fatal: true });
  }
}

/** Any bytes are valid Windows-1252. Western text has no long run of accents, which other code pages and damaged UTF-8 give. */
function western(bytes: Buffer): string {
  // Some releases of Node read Windows-1252 as Latin-1, and lose the euro sign.
  const text = decode(bytes, 'windows-1252');
  if (/[^\p{ASCII}\u00a0]{4}|[ÂÃ][\u00a0-\u00bf]|\ufffd/u.test(text))
    throw Object.assign(new TypeError(NOT_TEXT), { code: NOT_TEXT_CODE });
  return text;
}
