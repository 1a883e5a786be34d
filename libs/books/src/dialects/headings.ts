import { fieldNamed } from '../layouts/header';
import { unitNamed } from './units';

// What vendors' headings mean. Each pattern is tried on a plain heading.

export function plainHeading(text: string): string {
  return text
    .toLowerCase()
    .replace(/[<>*]/g, '')
    .replace(/[\s_]+/g, ' ')
    .trim();
}

/** The first of the patterns that one of the headings matches, or -1. */
export function rankOf(headings: readonly string[], patterns: readonly RegExp[]): number {
  const plain = headings.map(plainHeading);
  return patterns.findIndex((pattern) => plain.some((text) => pattern.test(text)));
}

export function isHeaded(headings: readonly string[], pattern: RegExp): boolean {
  return rankOf(headings, [pattern]) === 0;
}

/** The closing value, best first. An adjusted close changes with every dividend, so it comes last. */
export const CLOSES: readonly RegExp[] = [
  /^(close|close\/last|close price|closing price|closing value|px last|clspric|schluss|schlusskurs|cl[oô]ture|cierre|chiusura)( ?\(.{1,5}\))?$/,
  /^(price|last|last price|value|index value|index level|level|zuletzt|kurs|dernier|[uú]ltimo)( ?\(.{1,5}\))?$/,
  /^adj(\.|usted)? ?close$/,
];

/** What tells one security from another, best first. */
export const IDS: readonly RegExp[] = [
  /^((stock|trading|security) ?)?(symbol|ticker)( ?symbol)?$|^(tckrsymb|tic|sym|ts code|epic|tidm)$/,
  /^(isin|cusip|sedol|figi|ric|wkn|permno|gvkey)( code)?$/,
  /^((series|security|sec|instrument|stock|fund|index|bond|sc) ?)?(id|code|identifier)$|^series$/,
  /^(series|security|instrument|stock|company|fund|index|asset|share|equity|underlying|product|commodity|contract|pair|currency pair|aktie|wertpapier)( ?name)?$|^(sc )?name$/,
];

/** What tells apart two rows that one symbol has on one day. */
export const SEGMENT =
  /^(series|sctysrs|segment|exchange|market|venue|board|instrument|contract|expiry( da?te?)?|strike( pr(ice)?)?|currency)$/;

/** Loosely: the heading speaks of dates. */
export const ABOUT_DATES = /date|dat[aou]|day|time|fecha/i;
/** Strictly: the date that a row's values are of. */
export const ROW_DATE =
  /^((trade|trading|price|pricing|business|observation|valuation|as of|nav|data) ?)?(dates?\d?|day|time( ?stamp)?|date ?time)$|^(datum|data|fecha|traddt|time period|as of)$/;
/** A date in a security's terms. */
export const OTHER_DATE = /matur|expir|xpry|accru|issue|incept|listing|settle|call|coupon/;
export const EX_DATE = /^ex[ /-]?(div(idend)?\.?[ -]?|eff )?date$/;

export const DIVIDENDS =
  /^((cash|gross|ex)[ -])?(dividends?|divs?|distributions?|dividenden?|dividendes?|dividendos?)( ?(amount|amt|cash|per share))?( ?\(.{1,5}\))?$|^(cash amount|capital gains)$/;
export const SPLITS = /^(stock )?splits?( ?(ratio|factor|coefficient))?$/;
export const CURRENCY = /^(currency|ccy|crncy|w[aä]hrung)$/;

const POWERS: readonly (readonly [RegExp, number])[] = [
  [/^('?000'?s?|thousands?|k)$/i, 3],
  [/^(millions?|m[mn]?)$/i, 6],
  [/^(billions?|bn)$/i, 9],
];

export interface Heading {
  /** The field that it would name. */
  readonly field: string;
  /** A currency, or `%`. */
  readonly unit?: string;
  /** Of ten: 3 for figures in thousands. */
  readonly power?: number;
}

/** A heading apart from the unit that it states, as in `Amount (£)`, `Weight %` and `Shares (000s)`. */
export function readHeading(text: string): Heading {
  const [, name = '', inBrackets = ''] = /^(.{0,200})[([](?:in )?([^()[\]]{1,12})[)\]]$/i.exec(text) ?? [];
  const [unit, power] = [unitNamed(inBrackets), POWERS.find(([pattern]) => pattern.test(inBrackets))?.[1]];
  if (unit !== undefined || power !== undefined) return { field: fieldNamed(name), unit, power };
  const rest = text.replace(/%|(?<![a-z])(pct|percent(age)?)(?![a-z])/i, '');
  return rest === text
    ? { field: fieldNamed(text) }
    : { field: fieldNamed(rest).replace(/^_|_(in_?)?$/g, ''), unit: '%' };
}
