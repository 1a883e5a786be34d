import { Refusal } from '@plumbline/refusal';
import type { Source } from '../source';
import { firstOf, openBytes } from './bytes';
import type { Table } from './table';
import { textTable } from './text-table';

const ZIP = '504b0304';
const COMPOUND_FILE = 'd0cf11e0';

/** A file's form is told by its content, and never by its name. */
export async function openTable(source: Source, sheet?: string): Promise<Table> {
  const bytes = await openBytes(source);
  const start = await firstOf(bytes());
  const signature = start.toString('hex', 0, 4);
  if (signature === ZIP || signature === COMPOUND_FILE) {
    // Loading what reads a spreadsheet takes longer than reading most text files.
    const { sheetTable } = await import('./sheet-table');
    return sheetTable(source.name, bytes, { isZip: signature === ZIP, sheet });
  }
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(start.toString('utf8', 0, 100)))
    throw new Refusal(
      'invalid',
      'this is a web page or XML, and no table; download it again, or save it as CSV or .xlsx',
      { file: source.name },
    );
  return textTable(source.name, bytes);
}
