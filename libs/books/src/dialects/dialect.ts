import { isoDate, isoInstant } from '@plumbline/calendar';
import { Exact } from '@plumbline/methodologies';
import { listed, quoted, Refusal } from '@plumbline/refusal';
import { meansNoMaturity } from '../layouts/bond-cells';
import { meansNoValue } from '../layouts/cells';
import { ONGOING } from '../layouts/layouts';
import { badCell } from '../market-data/row-reader';
import { bare, DATED, type Table } from '../tables/table';
import { type DateStyle, OrderSurvey, readDate, splitTime } from './dates';
import { FractionSurvey, mayBe32nds, read32nds } from './fractions';
import { option } from './mapping';
import { type Figure, MarkSurvey, readNumber } from './numbers';
import type { DateOrder, DecimalMark, Fractions } from './options';
import {
  cellIn,
  type Column,
  columnsIn,
  type Evidence,
  givesSeries,
  holdsDates,
  holdsNumbers,
  keyOf,
  type Plan,
} from './plan';
import { doubtfulStamp, isUtc, StampSurvey } from './stamps';
import { dayIn, readTime } from './times';

/** How far ahead a two-digit year may lie: a value's date hardly at all, and a bond's or an event's by decades. */
const YEARS_AHEAD = { term: 60, other: 1 } as const;

/** How one column is written. */
export interface Style {
  readonly dates: DateStyle;
  /** The zone in which its time stamps fall on their days. Without one, they are cut to their dates. */
  readonly zone?: string;
  readonly mark: DecimalMark;
  readonly fractions?: Fractions;
}

/** Looks at every row of a file, since only whole columns show how it writes its dates and numbers. */
export class DialectSurvey {
  private readonly order = new OrderSurvey();
  private readonly stamps: ReadonlyMap<Column, StampSurvey>;
  private readonly fractions: ReadonlyMap<Column, FractionSurvey>;
  /** By column. A vendor's other columns are not read, and still show how it writes numbers. */
  private readonly marks: ReadonlyMap<number, MarkSurvey>;
  private readonly year: number;

  constructor(
    private readonly table: Table,
    private readonly plan: Plan,
    private readonly evidence: Evidence,
  ) {
    const columns = columnsIn(plan);
    const keyAt = keyOf(plan)?.at;
    const isVendors = (givesSeries(plan) || plan.isSparse === true) && !plan.isOwnLayout;
    const witnesses = isVendors ? plan.table.columns.filter(({ at }) => at !== keyAt) : columns.filter(holdsNumbers);
    this.marks = new Map(witnesses.map(({ at }) => [at, new MarkSurvey()]));
    this.stamps = new Map(columns.filter(holdsDates).map((each) => [each, new StampSurvey()]));
    this.fractions = new Map(
      columns.filter(({ holds }) => holds === 'price').map((each) => [each, new FractionSurvey()]),
    );
    // eslint-disable-next-line no-restricted-syntax -- a back-test has no platform, and so no Clock
    this.year = evidence.options.thisYear ?? new Date().getUTCFullYear();
  }

  see(cells: readonly string[], line: number): void {
    for (const [column, stamps] of this.stamps) {
      const cell = cellIn(cells, column);
      this.order.see(cell, line, this.datesOf(column));
      if (column.holds !== 'time') stamps.see(cell, line);
    }
    for (const [at, survey] of this.marks) survey.see(cells[at] ?? '', line);
    for (const [{ at }, survey] of this.fractions) survey.see(cells[at] ?? '', line);
  }

  /** Refuses a file that could be read in two ways. */
  dialect(): Dialect {
    const { file, options } = this.evidence;
    const { orders, doubt } = this.order;
    if (!options.dateOrder && doubt && orders.length > 1) {
      const reason = `${quoted(doubt.cell)} is ambiguous: every date fits ${listed(orders)}. Say which with --date-order`;
      throw new Refusal('invalid', reason, { file, line: doubt.line });
    }
    const order = doubt && (options.dateOrder ?? orders[0]);
    const shown = [...new Set([...this.marks.values()].flatMap((survey) => survey.shown ?? []))];
    const styleOf = (column: Column): Style => {
      const dates = { ...this.datesOf(column), order: order ?? 'dmy' };
      const mark = holdsNumbers(column) ? this.markOf(column, shown) : 'point';
      return { dates, mark, zone: this.zoneOf(column, dates), fractions: this.fractionsOf(column) };
    };
    return new Dialect(this.evidence, order, new Map(columnsIn(this.plan).map((each) => [each, styleOf(each)])));
  }

  private datesOf({ holds }: Column): Omit<DateStyle, 'order'> {
    return {
      latestYear: this.year + YEARS_AHEAD[holds === 'term' ? holds : 'other'],
      serialZero: this.table.serialZero,
    };
  }

  private markOf({ at, heading }: Column, shown: readonly DecimalMark[]): DecimalMark {
    const { shown: own, doubt } = this.marks.get(at) ?? {};
    const mark = this.evidence.options.decimal ?? own ?? (shown.length === 1 ? shown[0] : undefined);
    // With commas between the cells, 1.234 is as the book's own layouts write it.
    if (mark || !doubt || (this.table.delimiter === ',' && !doubt.cell.includes(','))) return mark ?? 'point';
    const reason = `${quoted(doubt.cell)} is ambiguous: its mark may set off thousands or decimals. Say which is the decimal mark, with --decimal point or --decimal comma`;
    throw new Refusal('invalid', reason, { file: this.evidence.file, line: doubt.line, column: heading });
  }

  private fractionsOf(column: Column): Fractions | undefined {
    const [{ file, options }, doubt] = [this.evidence, this.fractions.get(column)?.doubt];
    if (!doubt || options.fractions) return doubt && options.fractions;
    throw new Refusal('invalid', doubt.reason, { file, line: doubt.line, column: column.heading });
  }

  private zoneOf(column: Column, style: DateStyle): string | undefined {
    const { file, options } = this.evidence;
    const stamps = this.stamps.get(column)?.stamps(style) ?? [];
    const doubt = doubtfulStamp(stamps);
    if (options.zone !== undefined) {
      // A book's zone may be meant for another of its files, so it does not overrule a market's own offset.
      const isMeant = !options.isWholeBook || doubt !== undefined || stamps.every(({ zone }) => isUtc(zone));
      return stamps.length > 0 && isMeant ? options.zone : undefined;
    }
    if (!doubt) return undefined;
    const asWritten = isUtc(doubt.zone) ? 'UTC' : /^[+-]\d\d$/.test(doubt.zone) ? `${doubt.zone}:00` : doubt.zone;
    const reason = `${quoted(doubt.cell)} has a time that may fall on another day in its market. Name the market's zone, as in --zone Europe/London; or keep the dates as they are written, with ${option('zone', asWritten)}`;
    throw new Refusal('invalid', reason, { file, line: doubt.line, column: column.heading });
  }
}

/** Parses each cell by its column's role, into the text that the book's layouts would have. */
export class Dialect {
  constructor(
    private readonly evidence: Evidence,
    /** Undefined if no date depends on it. */
    readonly order: DateOrder | undefined,
    readonly styles: ReadonlyMap<Column, Style>,
  ) {}

  /** Of a column that holds no numbers. */
  text(cell: string, column: Column, style: Style, line: number): string {
    if (column.holds === 'name' && cell.startsWith(DATED)) throw this.notDated(cell, column, line, 'a name');
    if (!holdsDates(column)) return bare(cell);
    if (meansNoValue(cell) || (column.field === 'maturity' && meansNoMaturity(bare(cell)))) return '';
    if (column.holds === 'time' || (style.zone !== undefined && splitTime(cell)?.time?.zone !== undefined)) {
      const instant = readTime(cell, style.dates, this.evidence.options.zone);
      if (typeof instant !== 'number') throw this.refusal(cell, column, line, instant.expected);
      return style.zone === undefined ? isoInstant(instant) : isoDate(dayIn(style.zone, instant));
    }
    const day = readDate(cell, style.dates);
    if (day !== undefined) return isoDate(day);
    if (cell.toLowerCase() === ONGOING) return cell;
    throw this.refusal(cell, column, line, `a real date${this.order ? ` in the order ${this.order}` : ''}`);
  }

  /** A percentage of a fraction, and a heading's thousands, are worked in. Any other unit is left to be checked. */
  figure(cell: string, column: Column, { mark, fractions }: Style, line: number): Figure {
    if (cell.startsWith(DATED)) throw this.notDated(cell, column, line, 'a number');
    if (fractions !== undefined && fractions !== 'none' && mayBe32nds(cell)) {
      const number = read32nds(cell, fractions);
      if (number === undefined) throw this.refusal(cell, column, line, `a price in ${fractions}`);
      return { number, unit: column.unit };
    }
    const figure = readNumber(cell, mark);
    // An empty weight means the market value, which a failed look-up must not pass for.
    if (!figure && (column.field === 'weight' ? cell === '' : meansNoValue(cell))) return { number: '' };
    const unit = figure?.unit ?? column.unit;
    const takesPercent = column.holds === 'fraction' || column.holds === 'percentage' || column.field === 'value';
    if (!figure || (unit === '%' && !takesPercent))
      throw this.refusal(
        cell,
        column,
        line,
        `a decimal number${figure ? ' that is no percentage' : `, in a column that has a decimal ${mark}`}`,
      );
    if (fractions !== undefined && fractions !== 'none' && /['’]/.test(cell))
      throw this.refusal(cell, column, line, `a price in ${fractions}`);
    const power = unit === '%' && column.holds === 'fraction' ? -2 : column.power;
    const number = power === undefined ? figure.number : new Exact(figure.number).times(`1e${power}`).toString();
    return { number, unit: unit === '%' && column.holds !== 'price' ? undefined : unit };
  }

  private refusal(cell: string, { heading }: Column, line: number, expected: string): Refusal {
    return badCell({ file: this.evidence.file, line }, heading, bare(cell), expected);
  }

  /** A spreadsheet turns 2:1 into a time, and 1/2 or MAR1 into a date, as they are typed. */
  private notDated(cell: string, { at, heading }: Column, line: number, expected: string): Refusal {
    const letters = (number: number): string =>
      number < 0 ? '' : letters(Math.floor(number / 26) - 1) + String.fromCharCode(65 + (number % 26));
    const text = bare(cell).replace('T00:00:00', '');
    const what = text.includes(':') ? 'time' : 'date';
    const reason = `the cell ${letters(at)}${line} holds a ${what} (${text}), where ${expected} belongs; give it another format, and type it again`;
    return new Refusal('invalid', reason, { file: this.evidence.file, line, column: heading });
  }
}
