import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { unreadable } from '@plumbline/books';
import type { StoredEvent } from '@plumbline/event-log/plain';
import { codeOf, messageOf, Refusal } from '@plumbline/refusal';
import { z } from 'zod';

const FORMAT = 'plumbline-backup';
const VERSION = 1;
/** The longest row is a part of an issued extract: 8 MiB, in hexadecimal. */
const LINE_BYTES = 32 * 1024 * 1024;

/** The rows of the tables that stand beside the log come first, and then its events. */
export type Entry =
  { readonly table: string; readonly row: Readonly<Record<string, unknown>> } | { readonly event: StoredEvent };

const headerSchema = z.object({ format: z.literal(FORMAT), version: z.int() });
const lineSchema = z.union([
  z.strictObject({
    event: z.strictObject({
      position: z.int(),
      stream: z.string(),
      streamVersion: z.int(),
      id: z.uuid(),
      type: z.string(),
      text: z.string(),
    }),
  }),
  z.strictObject({ table: z.string(), row: z.record(z.string(), z.unknown()) }),
  z.strictObject({ sha256: z.string() }),
  z.strictObject({ failure: z.string() }),
]);

/** Lines of JSON, under gzip. The last is the SHA-256 of those before it or, if the writing failed, says why. */
export function writeBackup(entries: AsyncIterable<Entry>): Readable {
  async function* lines(): AsyncGenerator<string> {
    const hash = createHash('sha256');
    const lineOf = (value: object): string => {
      const line = `${JSON.stringify(value)}\n`;
      hash.update(line);
      return line;
    };
    yield lineOf({ format: FORMAT, version: VERSION });
    try {
      for await (const entry of entries) yield lineOf(entry);
      yield `${JSON.stringify({ sha256: hash.digest('hex') })}\n`;
    } catch (error) {
      yield `${JSON.stringify({ failure: messageOf(error) })}\n`;
    }
  }
  return pipeline(Readable.from(lines(), { objectMode: false }), createGzip({ level: 3 }), () => undefined);
}

/** The checksum comes last, so nothing that this gives can be trusted until it has ended. */
export async function* readBackup(path: string, file: string = path): AsyncGenerator<Entry> {
  const hash = createHash('sha256');
  let [line, isEnded] = [0, false];
  const damaged = (why: string): Refusal => new Refusal('invalid', `the backup is damaged: ${why}`, { file, line });
  for await (const bytes of linesOf(path, file)) {
    const value = parsed(bytes);
    if (++line === 1) checkHeader(value, file);
    else {
      const { data } = lineSchema.safeParse(value);
      if (isEnded) throw damaged('there is more after its checksum');
      if (!data) throw damaged('this line is neither an event nor a row');
      if ('failure' in data) throw new Refusal('unavailable', `the backup was not finished: ${data.failure}`, { file });
      if (!('sha256' in data)) yield data;
      else if (data.sha256 === hash.copy().digest('hex')) isEnded = true;
      else throw damaged('its checksum is not that of its content');
    }
    hash.update(bytes).update('\n');
  }
  if (line === 0) throw notABackup(file);
  if (!isEnded) throw damaged('it is cut short');
}

function checkHeader(value: unknown, file: string): void {
  const { data } = headerSchema.safeParse(value);
  if (!data) throw notABackup(file);
  if (data.version !== VERSION)
    throw new Refusal(
      'invalid',
      `this release reads backups of version ${VERSION}, and it is of version ${data.version}`,
      { file },
    );
}

function notABackup(file: string): Refusal {
  return new Refusal('invalid', 'it is not a file that `plumbline backup` wrote', { file });
}

function parsed(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

async function* linesOf(path: string, file: string): AsyncGenerator<Buffer> {
  let [pieces, size] = [[] as Buffer[], 0];
  try {
    for await (const chunk of await contentOf(path)) {
      let start = 0;
      for (let end; (end = chunk.indexOf(0x0a, start)) >= 0; start = end + 1) {
        yield Buffer.concat([...pieces, chunk.subarray(start, end)]);
        [pieces, size] = [[], 0];
      }
      pieces.push(chunk.subarray(start));
      if ((size += chunk.length - start) > LINE_BYTES) throw notABackup(file);
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw unreadable(file, error);
    throw new Refusal('invalid', `the backup is damaged or cut short: ${messageOf(error)}`, { file });
  }
  if (size > 0) yield Buffer.concat(pieces);
}

/** Someone may have unpacked it to look inside. */
async function contentOf(path: string): Promise<AsyncIterable<Buffer>> {
  const [first] = (await createReadStream(path, { end: 0 }).toArray()) as Buffer[];
  const stored = createReadStream(path);
  return first?.[0] === 0x1f ? pipeline(stored, createGunzip(), () => undefined) : stored;
}
