import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';

const root = resolve(process.env.PLUMBLINE_REFERENCE || '../shared');
if (!existsSync(join(root, 'expected'))) {
  throw new Error(`There is no reference material at ${root}. Name its folder in PLUMBLINE_REFERENCE.`);
}

export const reference = (...names) => join(root, ...names);
export const rowsOf = (text) => parse(text, { columns: true, bom: true });
export const rowsIn = (path) => rowsOf(readFileSync(path));
