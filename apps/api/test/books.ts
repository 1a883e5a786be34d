import { readBook } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { backtest } from '@plumbline/engine';
import { folderOf } from '../../../libs/books/test/files';

// Apart from the harness, so that a spec of the command line can use them without loading the server.

/** By name: a file's lines, or a definition. */
export type Files = Record<string, readonly string[] | object>;

/** A book's levels with no database, in the form of `TestPlatform.levels`. */
export async function backtested(files: Files): Promise<string[]> {
  const { catalogue, facts } = await readBook(
    folderOf(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [name.replace(/^[^/]+\.json$/, 'indexes/$&'), content]),
      ),
    ),
  );
  return [...backtest(catalogue, facts)]
    .flatMap(({ days }) =>
      days.flatMap(({ day, levels }) => levels.map(({ ticker, level }) => `${ticker} ${isoDate(day)} ${level}`)),
    )
    .sort();
}

export const observations = (...rows: string[]) => ({ 'prices.csv': ['date,series,value', ...rows] });

/** With no decrement, its level is simply its parent's, rebased. */
export const tracker = (id: string, parent: string, changes: object = {}) => ({
  id,
  name: id,
  methodology: 'decrement',
  currency: 'GBP',
  calendar: 'XLON',
  baseDate: '2024-09-12',
  baseValue: 100,
  decimals: 2,
  carryForwardDays: 1,
  parameters: { parent, rate: 0, daysInYear: 360 },
  ...changes,
});
