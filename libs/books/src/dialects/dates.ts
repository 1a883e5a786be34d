import { type Day, dayOf, daysInMonth, FIRST_DAY, LAST_DAY, parseDay } from '@plumbline/calendar';
import { bare } from '../tables/table';
import { DATE_ORDERS, type DateOrder } from './options';

export interface DateStyle {
  readonly order: DateOrder;
  /** A two-digit year is the last one up to this that ends in those digits. */
  readonly latestYear: number;
  /** Absent where a bare number is not to be taken for a spreadsheet's serial date. */
  readonly serialZero?: number;
}

/** How each month's name starts in English, German, French, Spanish, Italian and Dutch. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(mar|mär|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(may|mai|mag|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(o[ck]t|ott)/,
  /^nov/,
  /^(de[cz]|déc|dic)/,
];

const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME = /(?:T|,? +)(\d{1,2}:\d\d.*)$/;
const TIME_OF_DAY =
  /^(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?|[A-Z][\w/]+)?$/i;
const PARTS =
  /^(\d{1,4}|\p{L}{3,10})(?:st|nd|rd|th)?[-/., ]*?(?<=\D|\d(?=\p{L}))(\d{1,2}(?!\d)|\p{L}{3,10}(?!\p{L}))(?:st|nd|rd|th)?[-/., ']*(\d{1,4})\.?$/u;
const LONGEST = 80;

export interface TimeOfDay {
  readonly seconds: number;
  readonly fraction: string;
  readonly zone?: string;
}

/** A cell's date as it is written, and the time that follows it, if one does. */
export function splitTime(cell: string): { date: string; time?: TimeOfDay } | undefined {
  if (cell.length > LONGEST) return undefined;
  const text = bare(cell).replace(/\s+/g, ' ').replace(WEEKDAY, '');
  const found = TIME.exec(text);
  if (!found) return { date: text };
  const [, hour, minute, second = '0', fraction = '', half, zone] = TIME_OF_DAY.exec(found[1] ?? '') ?? [];
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  if (!(Number(hour) <= (half ? 12 : 23) && Number(minute) < 60 && Number(second) < 60)) return undefined;
  return {
    date: text.slice(0, found.index),
    time: { seconds: hours * 3600 + Number(minute) * 60 + Number(second), fraction, zone },
  };
}

export function readDate(cell: string, style: DateStyle): Day | undefined {
  const quick = parseDay(cell);
  if (quick !== undefined) return quick;
  const text = splitTime(cell)?.date ?? '';
  if (/^\d{5}([.,]\d+)?$/.test(text))
    return style.serialZero === undefined ? undefined : parseInt(text) + style.serialZero;
  const [, first = '', second = '', third = ''] = /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? PARTS.exec(text) ?? [];
  const isName = (part: string): boolean => /^\D/.test(part);
  let { order } = style;
  if (isName(first)) order = 'mdy';
  else if (first.length === 4) order = 'ymd';
  else if (isName(second)) order = 'dmy';
  const [day, month, year] =
    order === 'dmy' ? [first, second, third] : order === 'mdy' ? [second, first, third] : [third, second, first];
  if (day.length > 2 || (year.length !== 2 && year.length !== 4)) return undefined;

  const fullYear = year.length === 4 ? Number(year) : style.latestYear - ((style.latestYear - Number(year)) % 100);
  const number = isName(month) ? MONTHS.findIndex((name) => name.test(month.toLowerCase())) + 1 : Number(month);
  if (!(number >= 1 && number <= 12 && Number(day) >= 1 && Number(day) <= daysInMonth(fullYear, number)))
    return undefined;
  const result = dayOf(fullYear, number, Number(day));
  return result >= FIRST_DAY && result <= LAST_DAY ? result : undefined;
}

export function isDate(cell: string, serialZero?: number): boolean {
  // Most cells that are asked about are small numbers.
  if (/^-?\d{1,4}(\.\d+)?$/.test(bare(cell))) return false;
  return DATE_ORDERS.some((order) => readDate(cell, { order, latestYear: 2099, serialZero }) !== undefined);
}

/** Whether it was meant as a date, even an impossible one. Such a row is data, and never a title or a footer. */
export function looksLikeDate(cell: string): boolean {
  const text = bare(cell);
  return (
    /^\d[\d./-]{3,}(?:$|[T ,]+\d)/.test(text) ||
    isDate(text) ||
    (text.length <= LONGEST &&
      PARTS.test(text) &&
      MONTHS.some((name) => name.test(text.replace(/^[^\p{L}]+/u, '').toLowerCase())))
  );
}

/** What a file's dates show of the order of day, month and year. */
export class OrderSurvey {
  /** The first cell that depends on the order. */
  doubt: { readonly cell: string; readonly line: number } | undefined;
  private possible: readonly DateOrder[] = DATE_ORDERS;
  private readonly spans = new Map<DateOrder, { first: Day; last: Day }>();
  private previous = '';
  /** Whether the orders that fit have all given the same days. */
  private isSame = true;

  see(cell: string, line: number, style: Omit<DateStyle, 'order'>): void {
    if (cell === this.previous) return;
    this.previous = cell;
    const days = new Map(DATE_ORDERS.map((order) => [order, readDate(cell, { ...style, order })]));
    const fitting = this.possible.filter((order) => days.get(order) !== undefined);
    // A cell that fits no order that is left is refused later, by its line.
    if (fitting.length > 0) this.possible = fitting;
    if (
      new Set(days.values()).size > 1 &&
      (!this.doubt || (this.isSame && new Set(fitting.map((order) => days.get(order))).size > 1))
    )
      this.doubt = { cell, line };
    this.isSame &&= new Set(fitting.map((order) => days.get(order))).size <= 1;
    for (const order of fitting) {
      const day = days.get(order) ?? NaN;
      const { first = day, last = day } = this.spans.get(order) ?? {};
      this.spans.set(order, { first: Math.min(first, day), last: Math.max(last, day) });
    }
  }

  /** The orders that fit every cell. A two-digit year first is rare, so it counts only if it brings the dates closer together, or as close with hyphens. */
  get orders(): readonly DateOrder[] {
    const spanOf = (order: DateOrder): number =>
      (this.spans.get(order)?.last ?? 0) - (this.spans.get(order)?.first ?? 0);
    const leeway = this.doubt?.cell.includes('-') ? 1 : 0;
    const orders = this.possible.filter(
      (order) =>
        order !== 'ymd' || this.possible.every((other) => other === order || spanOf(order) < spanOf(other) + leeway),
    );
    return this.isSame ? orders.slice(0, 1) : orders;
  }
}
