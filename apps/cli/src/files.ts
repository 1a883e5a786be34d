import { mkdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unreadable } from '@plumbline/books';
import { counted, messageOf, Refusal } from '@plumbline/refusal';

/** The file is whole or as it was, whatever happens. */
export async function writeWhole(path: string, content: string | Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(`${path}.new`, content);
    await rename(`${path}.new`, path);
  } catch (error) {
    await rm(`${path}.new`, { force: true }).catch(() => undefined);
    throw new Refusal('unavailable', `cannot be written: ${messageOf(error)}`, { file: path });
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
