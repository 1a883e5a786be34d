import { TextDecoder } from 'node:util';

/** A strict decoder for the encoding that a file's byte-order mark names, or for UTF-8. It drops the mark. */
export function decoderFor(start: Uint8Array): TextDecoder {
  const mark = ((start[0] ?? 0) << 8) | (start[1] ?? 0);
  return new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8', { fatal: true });
}

export const NOT_TEXT = 'this is not UTF-8 text; save it again as UTF-8';
