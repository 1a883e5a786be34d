import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { unreadable } from '@plumbline/books';
import { counted, messageOf, quoted, Refusal } from '@plumbline/refusal';
import { type Entry, openPromise, type ZipFile as ZipReader } from 'yauzl';
import { ZipFile as ZipWriter } from 'yazl';
import { FILES } from './manifest';

const MIB = 1024 * 1024;

export const ARCHIVE_LIMITS = {
  entries: 10_000,
  unpackedBytes: 2048 * MIB,
  eventsBytes: 768 * MIB,
  smallBytes: 16 * MIB,
} as const;

const SMALL_FILES: readonly string[] = [FILES.manifest, FILES.signature, FILES.checkpoint, FILES.consistency];
const EVENTS_FILES: readonly string[] = [FILES.events, FILES.parts];

/** The writer keeps to the limits that the reader enforces, so no extract is issued that cannot be verified. */
function checkSizes(sizes: ReadonlyMap<string, number>): void {
  const { unpackedBytes, eventsBytes, smallBytes } = ARCHIVE_LIMITS;
  let total = 0;
  for (const [name, bytes] of sizes) {
    const most = SMALL_FILES.includes(name) ? smallBytes : EVENTS_FILES.includes(name) ? eventsBytes : unpackedBytes;
    if (bytes > most)
      throw new Refusal('too-large', `${quoted(name)} in an extract may hold at most ${most / MIB} MiB`);
    total += bytes;
  }
  if (total > unpackedBytes)
    throw new Refusal('too-large', `an extract may unpack to at most ${unpackedBytes / MIB} MiB`);
}

function checkCount(entries: number): void {
  if (entries > ARCHIVE_LIMITS.entries)
    throw new Refusal('too-large', `an extract may hold at most ${counted(ARCHIVE_LIMITS.entries, 'file')}`);
}

export function zipped(files: ReadonlyMap<string, Buffer>): Promise<Buffer> {
  checkCount(files.size);
  checkSizes(new Map([...files].map(([name, { length }]) => [name, length])));
  const writer = new ZipWriter();
  for (const [name, content] of files) writer.addBuffer(content, name);
  writer.end();
  return buffer(writer.outputStream);
}

/** A ZIP file from a stranger. Nothing of it is written to disk, and no entry is read past its declared size. */
export class Archive {
  private constructor(
    private readonly reader: ZipReader,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(path: string): Promise<Archive> {
    const file = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
    if (!file.isFile()) throw new Refusal('invalid', 'an extract is a ZIP file, and this is no file', { file: path });
    let reader: ZipReader | undefined;
    try {
      reader = await openPromise(path, { autoClose: false, strictFileNames: true });
      checkCount(reader.entryCount);
      const entries = new Map<string, Entry>();
      for await (const entry of reader.eachEntry()) {
        const { fileName, uncompressedSize } = entry;
        if (entries.has(fileName)) throw new Error(`it holds ${quoted(fileName)} twice`);
        // An archiver that packs the same files again adds entries for their folders.
        if (!fileName.endsWith('/') || uncompressedSize > 0) entries.set(fileName, entry);
      }
      checkSizes(new Map([...entries].map(([name, { uncompressedSize }]) => [name, uncompressedSize])));
      return new Archive(reader, entries);
    } catch (error) {
      reader?.close();
      throw error instanceof Refusal ? error : new Refusal('invalid', whyNotOpened(messageOf(error)), { file: path });
    }
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  sizeOf(name: string): number {
    return this.entry(name).uncompressedSize;
  }

  async read(name: string): Promise<Buffer> {
    const content = Buffer.allocUnsafe(this.sizeOf(name));
    let filled = 0;
    await this.each(name, (piece) => (filled += piece.copy(content, filled)));
    return content;
  }

  async sha256Of(name: string): Promise<string> {
    const hash = createHash('sha256');
    await this.each(name, (piece) => hash.update(piece));
    return hash.digest('hex');
  }

  close(): void {
    this.reader.close();
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new Refusal('invalid', `${quoted(name)} is missing from the archive`);
    return entry;
  }

  private async each(name: string, take: (piece: Buffer) => unknown): Promise<void> {
    const entry = this.entry(name);
    try {
      let checksum = 0;
      for await (const piece of (await this.reader.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(piece, checksum);
        take(piece);
      }
      if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
    } catch (error) {
      throw new Refusal('invalid', `${quoted(name)} is damaged in the archive: ${messageOf(error)}`);
    }
  }
}

function whyNotOpened(message: string): string {
  return /^(absolute path|invalid relative path|invalid characters in fileName)/.test(message)
    ? `it holds a path that leaves its folder (${message.slice(0, 200)})`
    : `it is damaged, cut short or not a ZIP file (${message.slice(0, 200)})`;
}
