import { type Day, isoDate, parseDay } from './day';

/** A moment, as microseconds since 1970-01-01T00:00:00Z. */
export type Instant = number;

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_DAY = 86_400 * MICROS_PER_SECOND;

const ISO_INSTANT = /^(.{10})[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6})0*)?)? ?(?:Z|([+-])(\d\d)(?::?(\d\d))?)$/i;

/** Reads an ISO instant with `Z` or an offset, to the microsecond. Anything else gives undefined. */
export function parseInstant(text: string): Instant | undefined {
  const match = ISO_INSTANT.exec(text);
  if (!match) return undefined;
  const [, date = '', hour, minute, second = '0', fraction = '', sign, offsetHour = '0', offsetMinute = '0'] = match;
  const day = parseDay(date);
  const time = secondsOfDay(Number(hour), Number(minute), Number(second));
  const offset = secondsOfDay(Number(offsetHour), Number(offsetMinute), 0);
  if (day === undefined || time === undefined || offset === undefined) return undefined;
  const seconds = time + (sign === '-' ? offset : -offset);
  return day * MICROS_PER_DAY + seconds * MICROS_PER_SECOND + Number(fraction.padEnd(6, '0'));
}

/** For an instant that has been validated already. */
export function toInstant(text: string): Instant {
  const instant = parseInstant(text);
  if (instant === undefined) throw new RangeError(`Not an ISO instant: ${text}`);
  return instant;
}

/** Reads HH:MM or HH:MM:SS as seconds since midnight. */
export function parseTimeOfDay(text: string): number | undefined {
  const match = /^(\d\d):(\d\d)(?::(\d\d))?$/.exec(text);
  return match ? secondsOfDay(Number(match[1]), Number(match[2]), Number(match[3] ?? 0)) : undefined;
}

function secondsOfDay(hour: number, minute: number, second: number): number | undefined {
  return hour < 24 && minute < 60 && second < 60 ? hour * 3600 + minute * 60 + second : undefined;
}

export function utcDayOf(instant: Instant): Day {
  return Math.floor(instant / MICROS_PER_DAY);
}

export function isoInstant(instant: Instant): string {
  const day = utcDayOf(instant);
  const micros = instant - day * MICROS_PER_DAY;
  const seconds = Math.floor(micros / MICROS_PER_SECOND);
  const time = [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':');
  const fraction = `.${String(micros % MICROS_PER_SECOND).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${isoDate(day)}T${time}${fraction}Z`;
}
