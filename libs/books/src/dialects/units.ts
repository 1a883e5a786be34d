import { isMinorUnitCode, NEWEST_REVISION, quoteUnitOf } from '@plumbline/methodologies';
import { CURRENCY_SIGN } from '../tables/table';

/** By sign, the quote units that it may stand for. */
const SIGNS: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries({
    $: ['USD', 'CAD', 'AUD', 'NZD', 'HKD', 'SGD', 'TWD', 'MXN', 'BRL', 'CLP', 'COP', 'ARS', 'NAD'],
    US$: ['USD'],
    A$: ['AUD'],
    C$: ['CAD'],
    R$: ['BRL'],
    HK$: ['HKD'],
    NZ$: ['NZD'],
    '€': ['EUR'],
    '£': ['GBP'],
    '¥': ['JPY', 'CNY'],
    '₹': ['INR'],
    P: ['GBX'],
    PENCE: ['GBX'],
    '%': ['%'],
  }),
);

/** The units that may stand beside a number in its cell. */
export const UNIT_IN_CELL = `(?:${CURRENCY_SIGN}|p(?:ence)?)`;

let currencies: ReadonlySet<string> | undefined;

/** The text, if it is the sign or the code of a unit. */
export function unitNamed(text: string): string | undefined {
  // Datastream's headings end in (P), for price.
  if (text === 'P') return undefined;
  if (SIGNS.has(text.toUpperCase()) || isMinorUnitCode(text)) return text;
  currencies ??= new Set(Intl.supportedValuesOf('currency'));
  return currencies.has(text.toUpperCase()) ? text : undefined;
}

/** The quote units that a sign or a code may stand for. */
export function quoteUnitsOf(unit: string): readonly string[] {
  const code = isMinorUnitCode(unit) ? unit : unit.toUpperCase();
  return SIGNS.get(code) ?? [quoteUnitOf(code, { revision: NEWEST_REVISION })];
}

export function mayBeSameUnit(a: string, b: string): boolean {
  return quoteUnitsOf(a).some((unit) => quoteUnitsOf(b).includes(unit));
}

/** A unit that a file states for a number: in its cell, in its heading, or in its row's column of currencies. */
export interface StatedUnit {
  readonly unit: string;
  /** The series or the security. */
  readonly subject: string;
  readonly field: string;
  /** Of the first number that has it. */
  readonly line: number;
  readonly column: string;
  readonly number: string;
  readonly isInCell: boolean;
  /** The dates that the numbers span, and how many they are. */
  from: string;
  to: string;
  count: number;
}
