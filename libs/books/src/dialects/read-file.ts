import { counted, listed, quoted, Refusal } from '@plumbline/refusal';
import { isSeriesKind } from '../layouts/layouts';
import { BadRows } from '../market-data/bad-rows';
import type { Source } from '../source';
import { openTable } from '../tables/open-table';
import type { RowHandler, Table } from '../tables/table';
import { bookPlan } from './book-plan';
import { eachDataRow, tidy } from './data-rows';
import { Dialect } from './dialect';
import type { ReadingOptions } from './options';
import type { HeadRow, Plan } from './plan';
import { vendorPlan } from './vendor-plan';

export interface FileReading {
  readonly sha256: string;
  /** How it was read, in words. */
  readonly reading: string;
  /** In a vendor's file, the heading of the dates or times. */
  readonly keyColumn?: string;
}

/** A file that starts like a clean one is not one further down. */
export class NotClean extends Error {}

const HEAD_ROWS = 300;
const HEAD_CHARACTERS = 1_000_000;

/**
 * Gives a file's rows in a book layout, header first. With `mayBeClean`, a file that starts as a clean one is read in one
 * quick pass. Any other is gone over twice, as its dates and numbers are understood only from whole columns.
 */
export async function readFile(
  source: Source,
  options: ReadingOptions,
  handler: RowHandler,
  mayBeClean: boolean,
): Promise<FileReading> {
  const file = source.name;
  const table = await openTable(source, options.sheet);
  const head = await headOf(table);
  if (head.length === 0) throw new Refusal('invalid', 'the file is empty', { file });
  const plan = bookPlan(head, file, options) ?? vendorPlan(head, file, options);

  if (mayBeClean && !plan.series && plan.after === 1 && table.delimiter === ',' && options.decimal !== 'comma') {
    const { sha256, format } = await table.each(handler).catch((error: unknown) => {
      throw error instanceof Refusal && error.kind === 'invalid' ? new NotClean() : error;
    });
    return { sha256, reading: `${format}; ISO dates; decimal point` };
  }

  if (isSeriesKind(plan.kind)) return readInDialect(table, plan, file, options, handler);
  const badRows = new BadRows();
  const reading = await readInDialect(table, plan, file, options, handler, badRows).catch((error: unknown) => {
    // A later fault of the whole file may only follow from the rows that were passed over.
    if (error instanceof Refusal) badRows.refuseAny();
    throw error;
  });
  badRows.refuseAny();
  return reading;
}

async function readInDialect(
  table: Table,
  plan: Plan,
  file: string,
  options: ReadingOptions,
  handler: RowHandler,
  badRows?: BadRows,
): Promise<FileReading> {
  const dialect = await Dialect.of(table, plan, file, options, badRows);
  handler.row(plan.header, plan.after);
  let constant: string | undefined;
  const take = (cells: readonly string[], line: number): void => {
    const plain = plan.columns.map((column) => dialect.plain(cells[column.at] ?? '', column, line));
    const own = cells[plan.constantAt ?? -1] || constant;
    if (own !== (constant ??= own))
      throw new Refusal(
        'invalid',
        `it holds both ${quoted(constant ?? '')} and ${quoted(own ?? '')}; a file of several series needs the columns date,series,value`,
        { file, line },
      );
    if (!plan.series) handler.row(plain, line);
    plan.series?.forEach((series, at) => handler.row([plain[0] ?? '', series, plain[at + 1] ?? ''], line));
  };
  const { sha256, format, notes } = await eachDataRow(table, plan, file, take, badRows);
  return {
    sha256,
    reading: [
      format,
      ...describe(plan, dialect),
      ...(notes > 0 ? [`${counted(notes, 'row')} of notes passed over`] : []),
    ].join('; '),
    ...(plan.series && { keyColumn: plan.columns[0]?.name }),
  };
}

function describe({ series = [], columns }: Plan, { order, marks }: Dialect): string[] {
  const taken = series.slice(0, 5).map((name, at) => `column ${columns[at + 1]?.name ?? ''} as ${name}`);
  return [
    ...(series.length > 0 ? [listed(series.length > 5 ? [...taken, `${series.length - 5} more`] : taken)] : []),
    order ? `dates as ${order}` : 'unambiguous dates',
    ...[...new Set(marks.values())].map((mark) => `decimal ${mark}`),
  ];
}

class HeadIsFull extends Error {}

async function headOf(table: Table): Promise<HeadRow[]> {
  const head: HeadRow[] = [];
  let characters = 0;
  try {
    await table.each({
      row(raw, line) {
        const cells = raw.map(tidy);
        characters += cells.join().length;
        if (cells.some(Boolean) && !/^sep=/i.test(cells[0] ?? '')) head.push({ cells, line });
        if (head.length === HEAD_ROWS || (characters > HEAD_CHARACTERS && head.length > 10)) throw new HeadIsFull();
      },
    });
  } catch (error) {
    if (!(error instanceof HeadIsFull)) throw error;
  }
  return head;
}
