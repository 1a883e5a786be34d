import { types } from 'pg';

/**
 * A `text[]` parameter in PostgreSQL's binary form. The driver would escape every quote of every element, and the
 * server undo that, which for JSON is much of the cost of storing it.
 */
export function textArray(texts: readonly string[]): Buffer {
  // Dimensions, whether any is null, the type, and the length and first index of the one dimension.
  const header = [1, 0, types.builtins.TEXT, texts.length, 1];
  const buffer = Buffer.allocUnsafe(
    texts.reduce((size, text) => size + 4 + Buffer.byteLength(text), 4 * header.length),
  );
  let offset = 0;
  for (const number of header) offset = buffer.writeInt32BE(number, offset);
  for (const text of texts) {
    const length = buffer.write(text, offset + 4);
    offset = buffer.writeInt32BE(length, offset) + length;
  }
  return buffer;
}
