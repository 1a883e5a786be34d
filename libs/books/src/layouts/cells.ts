import { parseDay } from '@plumbline/calendar';
import { isMinorUnitCode } from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import { LIMITS } from '../limits';

/** What a column holds. */
export interface CellType {
  /** Completes "must be …". */
  readonly expected: string;
  /** The text to store, or undefined if the cell does not hold what is expected. */
  read(text: string): string | undefined;
  readonly isNumber?: boolean;
}

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?$/i;
const LONGEST_NUMBER = 64;
const NO_VALUE = new Set(['', '.', '-', '--', '–', '—', 'null', 'n/a', '#n/a', '#n/a n/a', 'na', 'nan', 'nd']);

export function parseDecimal(text: string): number | undefined {
  const value = text.length <= LONGEST_NUMBER && DECIMAL.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

export function meansNoValue(text: string): boolean {
  return NO_VALUE.has(text.toLowerCase());
}

export const date: CellType = {
  expected: 'a real date, written as YYYY-MM-DD',
  read: (text) => (parseDay(text) === undefined ? undefined : text),
};

export const name: CellType = {
  expected: 'a name of up to 100 characters, with no control character',
  read: (text) => (/^[^\p{Cc}\p{Cs}]{1,100}$/u.test(text) ? text : undefined),
};

export const prose: CellType = {
  expected: `text of up to ${LIMITS.cellCharacters} characters`,
  read: (text) => (text.length <= LIMITS.cellCharacters && !/[^\P{Cc}\n\t]/u.test(text) ? text : undefined),
};

export const boolean: CellType = {
  expected: 'true or false',
  read: (text) =>
    /^(true|yes|y|t|1|wahr|vrai)$/i.test(text)
      ? 'true'
      : /^(false|no|n|f|0|falsch|faux)$/i.test(text)
        ? 'false'
        : undefined,
};

/** Letter case does not matter, and a space, a hyphen and an underscore are the same. */
export function oneOf(choices: readonly string[]): CellType {
  const plain = (text: string): string => text.toLowerCase().replace(/[ _]/g, '-');
  const byPlainForm = new Map(choices.map((choice) => [plain(choice), choice]));
  return { expected: listed(choices, 'or'), read: (text) => byPlainForm.get(plain(text)) };
}

export function number(expected: string, holds: (value: number) => boolean): CellType {
  return { expected, isNumber: true, read: (text) => (holds(parseDecimal(text) ?? NaN) ? text : undefined) };
}

export const positive = number('a number above zero', (value) => value > 0);
export const notNegative = number('a number that is zero or more', (value) => value >= 0);
export const fraction = number('a fraction from 0 to 1', (value) => value >= 0 && value <= 1);

const OTHER_COUNTRY_CODES: Readonly<Record<string, string>> = {
  UK: 'GB',
  GBR: 'GB',
  USA: 'US',
  CAN: 'CA',
  DEU: 'DE',
  FRA: 'FR',
  IRL: 'IE',
  NLD: 'NL',
  CHE: 'CH',
  JPN: 'JP',
  AUS: 'AU',
  ESP: 'ES',
  ITA: 'IT',
  LUX: 'LU',
  JEY: 'JE',
  AUT: 'AT',
  BEL: 'BE',
  DNK: 'DK',
  FIN: 'FI',
  GRC: 'GR',
  NOR: 'NO',
  PRT: 'PT',
  SWE: 'SE',
  'GREAT BRITAIN': 'GB',
  'UNITED KINGDOM': 'GB',
  'UNITED STATES OF AMERICA': 'US',
};

let countriesByName: ReadonlyMap<string, string> | undefined;

/** Retired codes share their names with current ones, and the locale says which is current. */
function countryNamed(text: string): string | undefined {
  if (!countriesByName) {
    const names = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
    const codes = Array.from({ length: 26 * 26 }, (_, at) =>
      String.fromCharCode(65 + Math.floor(at / 26), 65 + (at % 26)),
    );
    countriesByName = new Map(
      codes.map((code) => [names.of(code)?.toUpperCase() ?? code, new Intl.Locale(`und-${code}`).region ?? code]),
    );
  }
  return countriesByName.get(text);
}

export const country: CellType = {
  expected: "a two-letter country code, or a country's name in English",
  read(text) {
    const upper = text.toUpperCase().replaceAll('.', '');
    return OTHER_COUNTRY_CODES[upper] ?? (/^[A-Z]{2}$/.test(upper) ? upper : countryNamed(upper));
  },
};

/** Vendors write pence as GBp, which only its case tells from pounds. A bare $ could be any of several currencies. */
const CURRENCY_SIGNS: ReadonlyMap<string, string> = new Map([
  ['GBp', 'GBX'],
  ['p', 'GBX'],
  ['pence', 'GBX'],
  ['£', 'GBP'],
  ['€', 'EUR'],
  ['US$', 'USD'],
]);

export const currency: CellType = {
  expected: 'a three-letter currency code',
  read: (text) => CURRENCY_SIGNS.get(text) ?? (/^[a-z]{3}$/i.test(text) ? text.toUpperCase() : undefined),
};

/** A share's. Small letters among capitals can mean a minor unit (ZAr is cents), so such a code is kept as written. */
export const quoteUnit: CellType = {
  expected: currency.expected,
  read(text) {
    const code = currency.read(text);
    const isMixed = text !== text.toLowerCase() && text !== text.toUpperCase();
    return code === text.toUpperCase() && isMixed && !isMinorUnitCode(code) ? text : code;
  },
};

export const tag: CellType = { expected: name.expected, read: (text) => name.read(text.toLowerCase()) };

export const tags: CellType = {
  expected: 'tags joined by semicolons',
  read: (text) =>
    prose.read(
      [
        ...new Set(
          text
            .toLowerCase()
            .split(';')
            .map((each) => each.trim()),
        ),
      ]
        .filter(Boolean)
        .sort()
        .join(';'),
    ),
};

/** A mark for "not rated" reads as no rating. */
export function rating(agency: string, scale: readonly string[]): CellType {
  const byUpperCase = new Map(scale.map((each) => [each.toUpperCase(), each]));
  return {
    expected: `a rating of ${agency}, from ${scale[0] ?? ''} to ${scale.at(-1) ?? ''}`,
    read: (text) =>
      /^(N\.?R\.?|WR|WD|not rated|unrated)$/i.test(text) || meansNoValue(text) ? '' : byUpperCase.get(bareRating(text)),
  };
}

/** Without the marks for provisional, unsolicited and on watch, which do not change the grade. */
function bareRating(text: string): string {
  return text
    .replace(/[−–]/g, '-')
    .replace(/^\(P\)|\s*\/?\*[+-]?$/g, '')
    .replace(/u$|\s/g, '')
    .toUpperCase();
}
