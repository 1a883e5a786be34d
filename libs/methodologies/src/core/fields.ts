import { isTimeZone, parseDay, parseTimeOfDay } from '@plumbline/calendar';
import { z } from 'zod';

/** Tickers stand in file names and addresses, so they keep to characters that are safe in both. */
export const ticker = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,39}$/, 'must be 1 to 40 letters, digits, dots, hyphens or underscores');

export function text(longest: number): z.ZodString {
  return z
    .string()
    .trim()
    .min(1)
    .max(longest)
    .regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must hold no control character');
}

export const series = text(100);
export const currency = z.string().regex(/^[A-Z]{3}$/, 'must be a three-letter currency code such as USD');
export const date = z.string().refine((value) => parseDay(value) !== undefined, 'must be a date as YYYY-MM-DD');
export const timeOfDay = z.string().refine((value) => parseTimeOfDay(value) !== undefined, 'must be a time as HH:MM');
export const timeZone = z.string().refine(isTimeZone, 'must be a time zone such as America/New_York');

// The upper bounds catch a percentage typed where a fraction belongs: 15 for 0.15.
export const fraction = z.number().min(0).max(1);
export const signedFraction = z.number().min(-1).max(1);
export const volatility = z.number().positive().max(2);
export const leverage = z.number().positive().max(10);
export const decay = z.number().min(0).lt(1);
export const daysInYear = z.number().min(252).max(366);
/** A holding as a multiple of the level. It is negative for a short one. */
export const exposure = z.number().min(-10).max(10);

export const month = z.int().min(1).max(12);
export const country = z.string().regex(/^[A-Z]{2}$/, 'must be a two-letter country code such as GB');
/** Files' tags are stored in lower case, so a definition's are too. */
export const tag = text(100)
  .regex(/^[^;]*$/, 'must hold no semicolon')
  .overwrite((value) => value.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));

export function distinct<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z.array(item).refine((items) => new Set(items).size === items.length, 'must not repeat an item');
}
