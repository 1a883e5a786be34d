import { counted, quoted, Refusal } from '@plumbline/refusal';
import { meansNoValue } from '../layouts/cells';
import { LIMITS } from '../limits';
import type { BadRows } from '../market-data/bad-rows';
import type { RowHandler, Table, TableFacts } from '../tables/table';
import { looksLikeDate } from './dates';
import { isNumber } from './numbers';
import type { HeadRow, Plan } from './plan';

const SUMMARY = /^(#|(grand )?total|sum|average|mean|count|min|max|highest|lowest|line count|source|note|copyright|©)/i;

/** `="007"` is how some exports keep a cell text in a spreadsheet. */
export function tidy(cell: string): string {
  const text = cell.trim();
  return text.startsWith('="') && text.endsWith('"') ? text.slice(2, -1) : text;
}

/**
 * Gives the rows of data, and returns how many others it passed over. A row that may be damaged data is refused: at once,
 * or later by `badRows`.
 */
export async function eachDataRow(
  table: Table,
  plan: Plan,
  file: string,
  take: RowHandler['row'],
  badRows?: BadRows,
): Promise<TableFacts & { readonly notes: number }> {
  const { keyAt, width, after, headings, columns } = plan;
  const refuse = ({ cells, line }: HeadRow): Refusal =>
    new Refusal('invalid', `${quoted(cells[keyAt] ?? '')} is not a real date`, {
      file,
      line,
      column: columns.find(({ at }) => at === keyAt)?.name,
    });
  let [hasBegun, notes, lastKey] = [false, 0, ''];
  let footer: HeadRow | undefined;

  const row = (raw: readonly string[], line: number): void => {
    if (line > LIMITS.rowsPerImport)
      throw new Refusal('too-large', `an import may hold at most ${counted(LIMITS.rowsPerImport, 'row')}`, {
        file,
        line,
      });
    const cells = raw.map(tidy);
    if (line <= after || !cells.some(Boolean)) return;
    const key = cells[keyAt] ?? '';
    if (key === '' || (key !== lastKey && !looksLikeDate(key))) {
      const isRepeatedHeader = headings.some((heading) => heading.cells.join() === cells.join());
      if (!isRepeatedHeader && !isNote(cells, plan, hasBegun)) throw refuse({ cells, line });
      if (hasBegun && !isRepeatedHeader && !cells[0]?.startsWith('#')) footer ??= { cells, line };
      notes++;
      return;
    }
    // What was taken for a footer has data after it.
    if (footer) {
      if (!badRows) throw refuse(footer);
      badRows.add(refuse(footer));
      footer = undefined;
    }
    [hasBegun, lastKey] = [true, key];
    const isEmptyDay = plan.series !== undefined && cells.every((text, at) => at === keyAt || meansNoValue(text));
    if ((cells.length < width && !isEmptyDay) || cells.slice(width).some(Boolean))
      throw new Refusal('invalid', `the row has ${counted(cells.length, 'cell')}, and the header has ${width}`, {
        file,
        line,
      });
    take(cells, line);
  };
  const facts = await table.each({ row: badRows ? (raw, line) => badRows.attempt(() => row(raw, line)) : row });
  return { ...facts, notes };
}

/** A row with no date is a note if it says that it sums up, or holds nothing that the file is read for. */
function isNote(cells: readonly string[], { columns, kind, series }: Plan, hasBegun: boolean): boolean {
  if (SUMMARY.test(cells.find(Boolean) ?? '')) return true;
  if (columns.some(({ at, holds }) => holds === 'number' && isNumber(cells[at] ?? ''))) return false;
  const isOfValues = series !== undefined || kind === 'observations' || kind === 'ticks';
  return (
    isOfValues ||
    cells.filter(Boolean).length < 3 ||
    (!hasBegun && !cells.some((text) => /\d/.test(text)) && columns.some(({ holds }) => holds === 'number'))
  );
}
