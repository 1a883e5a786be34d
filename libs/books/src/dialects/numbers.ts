import { Exact } from '@plumbline/methodologies';
import { parseDecimal } from '../layouts/cells';
import { TYPED } from '../tables/table';
import type { DecimalMark } from './options';

/** What a percent sign does: a fraction is divided by 100, a figure in percent loses the sign, and no other may have one. */
export type Percent = 'fraction' | 'percent' | 'never';

const CURRENCY = String.raw`(?:(?:US|[ACR]|HK|NZ)?\$|[€£¥₹]|USD|EUR|GBP|CHF|JPY)`;
const DRESSED = new RegExp(
  String.raw`^(\()?([+-])? ?(?:${CURRENCY} ?)?([+-])?([\d.,](?:[\d.,' ]*[\d.,])?)(e[+-]?\d{1,3})? ?(%|${CURRENCY})?(\)|-)?$`,
  'i',
);

const digitsWith = (mark: string, separators: string): RegExp =>
  new RegExp(
    String.raw`^(\d*|[1-9]\d{0,2}([${separators}])(?:\d{3}\2)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})(?:[${mark}](\d*))?$`,
  );
const DIGITS: Readonly<Record<DecimalMark, RegExp>> = { point: digitsWith('.', ",' "), comma: digitsWith(',', ".' ") };

const LONGEST = 100;

/** The number as plain decimal text, or undefined if it is none when written with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark, percent: Percent): string | undefined {
  const isTyped = cell.startsWith(TYPED);
  const text = isTyped ? cell.slice(1) : cell;
  if ((isTyped || mark === 'point') && parseDecimal(text) !== undefined) return text;
  const match =
    text.length > LONGEST ? null : DRESSED.exec(text.replace(/[−–]/g, '-').replace(/\s/g, ' ').replaceAll('’', "'"));
  if (!match) return undefined;
  const [, open, outer, inner, digits = '', exponent = '', unit, end] = match;
  const signs = [open, outer, inner, end === '-' ? end : undefined].filter((sign) => sign !== undefined);
  const parts = DIGITS[isTyped ? 'point' : mark].exec(digits);
  if (!parts || signs.length > 1 || (open === '(') !== (end === ')') || (unit === '%' && percent === 'never'))
    return undefined;

  const [, whole = '', , fraction = ''] = parts;
  if (whole + fraction === '' || (mark === 'comma' && !isTyped && whole.includes(','))) return undefined;
  const plain = `${signs[0] === undefined || signs[0] === '+' ? '' : '-'}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
  if (parseDecimal(plain) === undefined) return undefined;
  return unit === '%' && percent === 'fraction' ? new Exact(plain).div(100).toString() : plain;
}

export function isNumber(cell: string): boolean {
  return (readNumber(cell, 'point', 'percent') ?? readNumber(cell, 'comma', 'percent')) !== undefined;
}

/** What one column's cells show of their decimal mark. */
export class MarkSurvey {
  /** By the first cell that can be read in only one way. A later one that disagrees is then refused by its line. */
  shown: DecimalMark | undefined;
  /** The first cell that the two marks read differently. */
  doubt: { readonly cell: string; readonly line: number } | undefined;

  see(cell: string, line: number): void {
    if (this.shown || !/[.,]/.test(cell)) return;
    const [point, comma] = [readNumber(cell, 'point', 'percent'), readNumber(cell, 'comma', 'percent')];
    if (point === comma) return;
    if (point !== undefined && comma !== undefined) this.doubt ??= { cell, line };
    else this.shown = point === undefined ? 'comma' : 'point';
  }
}
