import { createWriteStream } from 'node:fs';
import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { unreadable } from '@plumbline/books';
import { counted, messageOf, Refusal } from '@plumbline/refusal';

/** The file is whole or as it was, whatever happens. */
export function writeWhole(path: string, content: string | Buffer): Promise<void> {
  return replace(path, (draft) => writeFile(draft, content));
}

/** For a private file that must outlast a power cut. It takes its name only once `check` has accepted it. */
export function writeChecked<Result>(
  path: string,
  content: Readable,
  check: (draft: string) => Promise<Result>,
): Promise<Result> {
  return replace(path, async (draft) => {
    await pipeline(content, createWriteStream(draft, { mode: 0o600, flush: true }));
    return check(draft);
  }).finally(() => content.destroy());
}

async function replace<Result>(path: string, write: (draft: string) => Promise<Result>): Promise<Result> {
  const draft = `${path}.new`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const result = await write(draft);
    await rename(draft, path);
    return result;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw error instanceof Refusal
      ? error
      : new Refusal('unavailable', `cannot be written: ${messageOf(error)}`, { file: path });
  }
}

export async function readAtMost(path: string, mostBytes: number): Promise<Buffer> {
  try {
    if ((await stat(path)).size > mostBytes)
      throw new Refusal('too-large', `it may hold at most ${counted(mostBytes, 'byte')}`, { file: path });
    return await readFile(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}
