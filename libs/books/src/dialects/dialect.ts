import { isoDate, isoInstant } from '@plumbline/calendar';
import { listed, quoted, Refusal } from '@plumbline/refusal';
import { meansNoMaturity } from '../layouts/bond-cells';
import { meansNoValue } from '../layouts/cells';
import { ONGOING } from '../layouts/layouts';
import type { BadRows } from '../market-data/bad-rows';
import { badCell } from '../market-data/row-reader';
import { type Table, TYPED } from '../tables/table';
import { eachDataRow } from './data-rows';
import { type DateStyle, OrderSurvey, readDate } from './dates';
import { MarkSurvey, readNumber } from './numbers';
import type { DateOrder, DecimalMark, ReadingOptions } from './options';
import type { Column, Plan } from './plan';
import { readTime } from './times';

/** How far ahead a two-digit year may lie: a value's date hardly at all, and a bond's or an event's by decades. */
const YEARS_AHEAD = { date: 1, time: 1, term: 60 } as const;

/** How one file writes its dates and numbers, as decided from all of its rows. */
export class Dialect {
  private constructor(
    private readonly file: string,
    private readonly options: ReadingOptions,
    private readonly styleOf: (column: Column) => Omit<DateStyle, 'order'>,
    /** Undefined if no date depends on it. */
    readonly order: DateOrder | undefined,
    /** By column. */
    readonly marks: ReadonlyMap<number, DecimalMark>,
  ) {}

  static async of(
    table: Table,
    plan: Plan,
    file: string,
    options: ReadingOptions,
    badRows?: BadRows,
  ): Promise<Dialect> {
    // eslint-disable-next-line no-restricted-syntax -- a back-test has no platform, and so no Clock
    const year = options.thisYear ?? new Date().getUTCFullYear();
    const styleOf = ({ holds }: Column): Omit<DateStyle, 'order'> => ({
      latestYear: year + (holds === 'number' || holds === 'text' ? 0 : YEARS_AHEAD[holds]),
      serialZero: table.serialZero,
    });
    const dates = new OrderSurvey();
    const dated = plan.columns.filter(({ holds }) => holds !== 'number' && holds !== 'text');
    const numeric = plan.columns.filter(({ holds }) => holds === 'number');
    // A vendor's other columns are not read, and still show how it writes numbers.
    const witnesses = plan.series
      ? Array.from({ length: plan.width }, (_, at) => at).filter((at) => at !== plan.keyAt)
      : numeric.map(({ at }) => at);
    const surveys = new Map(witnesses.map((at) => [at, new MarkSurvey()]));
    const see = (cells: readonly string[], line: number): void => {
      for (const column of dated) dates.see(cells[column.at] ?? '', line, styleOf(column));
      for (const [at, survey] of surveys) survey.see(cells[at] ?? '', line);
    };
    await eachDataRow(table, plan, file, see, badRows);

    const { orders, doubt } = dates;
    if (!options.dateOrder && doubt && orders.length > 1) {
      const reason = `${quoted(doubt.cell)} is ambiguous: every date fits ${listed(orders)}. Say which with --date-order`;
      throw new Refusal('invalid', reason, { file, line: doubt.line });
    }
    const shown = [...new Set([...surveys.values()].flatMap((survey) => survey.shown ?? []))];
    const markOf = ({ at, name }: Column): DecimalMark => {
      const { shown: own, doubt: first } = surveys.get(at) ?? {};
      const mark = options.decimal ?? own ?? (shown.length === 1 ? shown[0] : undefined);
      // With commas between the cells, 1.234 is as the book's own layouts write it.
      if (mark || !first || (table.delimiter === ',' && !first.cell.includes(','))) return mark ?? 'point';
      const reason = `${quoted(first.cell)} is ambiguous: its mark may set off thousands or decimals. Say which is the decimal mark, with --decimal point or --decimal comma`;
      throw new Refusal('invalid', reason, { file, line: first.line, column: name });
    };
    return new Dialect(
      file,
      options,
      styleOf,
      doubt && (options.dateOrder ?? orders[0]),
      new Map(numeric.map((column) => [column.at, markOf(column)])),
    );
  }

  /** A cell as the book's layouts write it. */
  plain(cell: string, column: Column, line: number): string {
    if (column.holds === 'text') return cell.replace(TYPED, '');
    const refuse = (expected: string): Refusal =>
      badCell({ file: this.file, line }, column.name, cell.replace(TYPED, ''), expected);
    if (
      meansNoValue(cell) ||
      (column.name === 'maturity' && column.holds === 'term' && meansNoMaturity(cell.replace(TYPED, '')))
    )
      return '';
    if (column.holds === 'number') {
      const mark = this.marks.get(column.at) ?? 'point';
      const number = readNumber(cell, mark, column.percent);
      if (number === undefined) throw refuse(`a decimal number, in a column that has a decimal ${mark}`);
      return number;
    }
    const style = { ...this.styleOf(column), order: this.order ?? 'dmy' };
    if (column.holds === 'time') {
      const instant = readTime(cell, style, this.options.zone);
      if (typeof instant !== 'number') throw refuse(instant.expected);
      return isoInstant(instant);
    }
    const day = readDate(cell, style);
    if (day !== undefined) return isoDate(day);
    if (cell.toLowerCase() === ONGOING) return cell;
    throw refuse(`a real date${this.order ? ` in the order ${this.order}` : ''}`);
  }
}
