import type { Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, Refusal } from '@plumbline/refusal';
import { fileTooLarge, LIMITS } from '../limits';
import { type Source, unreadable } from '../source';

const READ_BYTES = 1024 * 1024;

/** Reads a file from its start, unpacked if it is gzip. `hash` is given its bytes as they lie. */
export type Bytes = (hash?: Hash) => AsyncGenerator<Buffer>;

export async function openBytes({ name, path }: Source): Promise<Bytes> {
  const file = await stat(path).catch((error: unknown) => Promise.reject(unreadable(name, error)));
  if (file.size > LIMITS.fileBytes) throw fileTooLarge(name);
  const stream = (): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: READ_BYTES });
  // A pipe can be read only once, so it is kept.
  const kept = file.isFile() ? undefined : await collected(stream(), LIMITS.sheetBytes, name, 'a pipe');
  const open = (): AsyncIterable<Buffer> => (kept ? Readable.from([kept]) : stream());

  async function* raw(hash?: Hash): AsyncGenerator<Buffer> {
    for await (const bytes of open()) {
      hash?.update(bytes);
      yield bytes;
    }
  }
  const start = await firstOf(raw()).catch((error: unknown) => Promise.reject(unreadable(name, error)));
  return start[0] === 0x1f && start[1] === 0x8b ? (hash) => gunzipped(raw(hash), name) : raw;
}

async function* gunzipped(packed: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: READ_BYTES });
  let size = 0;
  try {
    for await (const bytes of pipeline(Readable.from(packed), gunzip, () => undefined) as AsyncIterable<Buffer>) {
      size += bytes.length;
      if (size > LIMITS.fileBytes) throw fileTooLarge(name);
      if (size > Math.max(gunzip.bytesWritten * LIMITS.expansion, 16 * READ_BYTES))
        throw new Refusal('too-large', `a packed file may unpack to at most ${LIMITS.expansion} times its size`, {
          file: name,
        });
      yield bytes;
    }
  } catch (error) {
    throw codeOf(error)?.startsWith('Z_')
      ? new Refusal('invalid', 'this gzip file is damaged or cut short', { file: name })
      : error;
  }
}

export async function firstOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  for await (const bytes of chunks) return bytes;
  return Buffer.alloc(0);
}

export async function collected(
  chunks: AsyncIterable<Buffer>,
  mostBytes: number,
  file: string,
  what: string,
): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  try {
    for await (const bytes of chunks) {
      size += bytes.length;
      if (size > mostBytes)
        throw new Refusal(
          'too-large',
          `${what} may hold at most ${mostBytes / READ_BYTES} MiB; save it as a CSV file`,
          { file },
        );
      all.push(bytes);
    }
  } catch (error) {
    throw unreadable(file, error);
  }
  return Buffer.concat(all);
}
