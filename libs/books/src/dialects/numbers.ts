import { Exact } from '@plumbline/methodologies';
import { parseDecimal } from '../layouts/cells';
import { TYPED } from '../tables/table';
import type { DecimalMark } from './options';
import { mayBeSameUnit, UNIT_IN_CELL } from './units';

/** A cell's number as plain decimal text, and the currency or percent sign that stood beside it. */
export interface Figure {
  readonly number: string;
  readonly unit?: string;
}

const DRESSED = new RegExp(
  String.raw`^(\()?([+-])? ?(?:(?!p)(${UNIT_IN_CELL}) ?)?([+-])?([\d.,](?:[\d.,' ]*[\d.,])?)(e[+-]?\d{1,3})? ?(%|${UNIT_IN_CELL})?(\)|-)?$`,
  'i',
);

const digitsWith = (mark: string, separators: string): RegExp =>
  new RegExp(
    String.raw`^(\d*|[1-9]\d{0,2}([${separators}])(?:\d{3}\2)*\d{3}|[1-9]\d?,(?:\d\d,)+\d{3})(?:[${mark}](\d*))?$`,
  );
const DIGITS: Readonly<Record<DecimalMark, RegExp>> = { point: digitsWith('.', ",' "), comma: digitsWith(',', ".' ") };

const LONGEST = 100;

/** Undefined if the cell is no number when written with this decimal mark. */
export function readNumber(cell: string, mark: DecimalMark): Figure | undefined {
  const isTyped = cell.startsWith(TYPED);
  const text = isTyped ? cell.slice(1) : cell;
  if ((isTyped || mark === 'point') && parseDecimal(text) !== undefined) return { number: text };
  const match =
    text.length > LONGEST ? null : DRESSED.exec(text.replace(/[−–]/g, '-').replace(/\s/g, ' ').replaceAll('’', "'"));
  if (!match) return undefined;
  const [, open, outer, before, inner, digits = '', exponent = '', after, end] = match;
  const signs = [open, outer, inner, end === '-' ? end : undefined].filter((sign) => sign !== undefined);
  const parts = DIGITS[isTyped ? 'point' : mark].exec(digits);
  if (
    !parts ||
    signs.length > 1 ||
    (open === '(') !== (end === ')') ||
    (before && after && !mayBeSameUnit(before, after))
  )
    return undefined;

  const [, whole = '', , fraction = ''] = parts;
  if (whole + fraction === '' || (mark === 'comma' && !isTyped && whole.includes(','))) return undefined;
  const plain = `${signs[0] === undefined || signs[0] === '+' ? '' : '-'}${whole.replace(/\D/g, '') || '0'}${fraction && `.${fraction}`}${exponent}`;
  return parseDecimal(plain) === undefined ? undefined : { number: plain, unit: after ?? before };
}

export function isNumber(cell: string): boolean {
  return (readNumber(cell, 'point') ?? readNumber(cell, 'comma')) !== undefined;
}

/** 2:1 is two shares for one. Vendors write 1/2 both for a split and for a consolidation, so that is left to be refused. */
export function splitRatio(cell: string): string {
  const [, after, before] = /^([1-9]\d*)(?: ?: ?|[ -]for[ -])([1-9]\d*)$/i.exec(cell) ?? [];
  return after && before ? TYPED + new Exact(after).div(before).toSignificantDigits(15).toString() : cell;
}

/** What one column's cells show of their decimal mark. */
export class MarkSurvey {
  /** By the first cell that can be read in only one way. A later one that disagrees is then refused by its line. */
  shown: DecimalMark | undefined;
  /** The first cell that the two marks read differently. */
  doubt: { readonly cell: string; readonly line: number } | undefined;

  see(cell: string, line: number): void {
    if (this.shown || !/[.,]/.test(cell)) return;
    const [point, comma] = [readNumber(cell, 'point')?.number, readNumber(cell, 'comma')?.number];
    if (point === comma) return;
    if (point !== undefined && comma !== undefined) this.doubt ??= { cell, line };
    else this.shown = point === undefined ? 'comma' : 'point';
  }
}
