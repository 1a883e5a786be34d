import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Refusal } from '@plumbline/refusal';
import { type Source, sourceAt, unreadable } from './source';

export interface BookSources {
  readonly definitions: readonly Source[];
  readonly data: readonly Source[];
}

const DATA_FILE = /\.(csv|tsv|txt|gz|xlsx?)$/i;
// Hidden files, a spreadsheet's lock files, and notes.
const NOT_CONTENT = /^(\.|~\$|readme|licen[cs]e)/i;

/** A book is a folder of data files, with its definitions under `indexes`. */
export async function listBook(folder: string): Promise<BookSources> {
  const names = await namesIn(folder);
  const indexes = join(folder, 'indexes');
  const definitions = (names.includes('indexes') ? await namesIn(indexes) : []).filter((name) => /\.json$/i.test(name));
  const data = names.filter((name) => DATA_FILE.test(name));
  if (definitions.length + data.length === 0) {
    throw new Refusal('invalid', 'this is not a book: it has no data file and no indexes/*.json', { file: folder });
  }
  return {
    definitions: definitions.map((name) => sourceAt(join(indexes, name))),
    data: data.map((name) => sourceAt(join(folder, name))),
  };
}

async function namesIn(folder: string): Promise<string[]> {
  try {
    return (await readdir(folder)).filter((name) => !NOT_CONTENT.test(name)).sort();
  } catch (error) {
    throw unreadable(folder, error);
  }
}

/** Writes files, given as lines by their paths within the book. */
export async function writeBook(folder: string, files: ReadonlyMap<string, Iterable<string>>): Promise<void> {
  for (const [name, lines] of files) {
    const path = join(folder, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, inBlocks(lines));
  }
}

function* inBlocks(lines: Iterable<string>): Generator<string> {
  let block = '';
  for (const line of lines) {
    block += `${line}\n`;
    if (block.length < 65_536) continue;
    yield block;
    block = '';
  }
  yield block;
}
