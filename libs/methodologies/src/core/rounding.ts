import { Decimal } from 'decimal.js';
import type { Definition } from './definition';

/** Decimal arithmetic that rounds half away from zero, with digits to spare for any product of a price and units. */
export const Exact = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_UP, toExpNeg: -30, toExpPos: 30 });

/** Rounds the number as it is written, so 1.005 gives 1.01, and keeps exactly that many places. */
export function toPlaces(value: number | string, places: number): string {
  // Away from a tie, the double and its text round alike, and the double is twenty times quicker.
  const scaled = typeof value === 'number' ? value * 10 ** places : NaN;
  if (scaled > 0 && scaled < 1e12 && Math.abs((scaled % 1) - 0.5) > 0.01) return Number(value).toFixed(places);
  return new Exact(value).toDecimalPlaces(places).toFixed(places);
}

/** A level as it is published: the nearest multiple of any tick, with exactly the definition's places. */
export function publishedLevel(
  value: number | string,
  { decimals, tick }: Pick<Definition, 'decimals' | 'tick'>,
): string {
  return tick === undefined ? toPlaces(value, decimals) : new Exact(value).toNearest(tick).toFixed(decimals);
}

/** A number in full, without an exponent where a calculator would show none. */
export function decimalText(value: Decimal.Value): string {
  return new Exact(value).toString();
}

export const WEIGHT_PLACES = 10;
