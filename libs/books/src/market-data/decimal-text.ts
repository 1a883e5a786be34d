import { Exact } from '@plumbline/methodologies';
import { parseDecimal } from '../layouts/cells';
import { CANCELLED } from '../layouts/layouts';

// A value's text is nearly always its double printed to a fixed number of places, so one byte, its form, stands for it.
const SHORTEST_FORM = 254;
/** The text is neither, and must be kept whole. */
export const IRREGULAR_FORM = 255;
/** The row withdraws a value, and has none. */
export const CANCELLED_FORM = 253;

const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const ZERO = 48;
const MINUS = 45;
const POINT = 46;

export interface DecimalColumns {
  readonly values: Float64Array;
  readonly forms: Uint8Array;
}

/** Stores a decimal number's double and form. Returns false if the text is no decimal number. */
export function storeDecimal(text: string, columns: DecimalColumns, at: number): boolean {
  if (storePlain(text, 0, text.length, columns, at)) return true;
  const value = parseDecimal(text);
  if (value === undefined) return false;
  columns.values[at] = value;
  columns.forms[at] = String(value) === text ? SHORTEST_FORM : IRREGULAR_FORM;
  return true;
}

export function textOf(value: number, form: number): string {
  if (form === CANCELLED_FORM) return CANCELLED;
  return form === SHORTEST_FORM ? String(value) : value.toFixed(form);
}

/** Whether two decimal texts are the same number: 1.50 and 1.5 are. */
export function isSameNumber(a: string, b: string): boolean {
  return a === b || (Number(a) === Number(b) && new Exact(a).eq(b));
}

/**
 * Stores the part of a text between two offsets, if it is a plain decimal. Up to 15 digits make an exact integer, and
 * one division then gives the nearest double.
 */
export function storePlain(
  text: string,
  from: number,
  end: number,
  { values, forms }: DecimalColumns,
  at: number,
): boolean {
  const isNegative = text.charCodeAt(from) === MINUS;
  const start = isNegative ? from + 1 : from;
  if (end - start > EXACT_DIGITS || end <= start) return false;
  let digits = 0;
  let point = end;
  for (let index = start; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + code - ZERO;
    else if (code === POINT && point === end && index > start && index < end - 1) point = index;
    else return false;
  }
  const printsOtherwise = (text.charCodeAt(start) === ZERO && point > start + 1) || (isNegative && digits === 0);
  if (printsOtherwise) return false;
  const places = Math.max(end - point - 1, 0);
  values[at] = (isNegative ? -digits : digits) / (POWERS_OF_TEN[places] ?? NaN);
  forms[at] = places;
  return true;
}

/** A slice of a string keeps the whole block that it was cut from alive; a copy does not. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}
