import {
  type Day,
  type Instant,
  isoDate,
  isoInstant,
  isTimeZone,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  offsetAt,
  parseInstant,
  utcDayOf,
} from '@plumbline/calendar';
import { bare } from '../tables/table';
import { type DateStyle, readDate, splitTime } from './dates';

/** Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their length. */
const EPOCH = /^(\d{9,10})(?:[.,](\d+)|((?:\d{3}){1,3}))?$/;

export function isEpoch(cell: string): boolean {
  return EPOCH.test(bare(cell));
}

/** An epoch time as a time stamp in UTC, to the second. Any other cell is left as it is. */
export function epochAsStamp(cell: string): string {
  const [, seconds] = EPOCH.exec(bare(cell)) ?? [];
  return seconds === undefined ? cell : isoInstant(Number(seconds) * MICROS_PER_SECOND);
}

/** The instant, or what the cell would have to be. */
export function readTime(
  cell: string,
  style: DateStyle,
  statedZone: string | undefined,
): Instant | { expected: string } {
  const quick = parseInstant(cell);
  if (quick !== undefined) return quick;
  const tooFine = { expected: 'a time to the microsecond at most' };
  const [, epoch, decimals, digits] = EPOCH.exec(bare(cell)) ?? [];
  if (epoch !== undefined) {
    const micros = microsOf(decimals ?? digits ?? '');
    return micros === undefined ? tooFine : Number(epoch) * MICROS_PER_SECOND + micros;
  }

  const [time, day] = [splitTime(cell)?.time, readDate(cell, style)];
  if (!time || day === undefined) return { expected: 'a real date with a time, or an epoch time' };
  const micros = microsOf(time.fraction);
  if (micros === undefined) return tooFine;
  const wall = day * MICROS_PER_DAY + time.seconds * MICROS_PER_SECOND + micros;
  const zone = (time.zone ?? statedZone)?.replace(/^(UTC|GMT)$/i, 'Z');
  if (zone === undefined)
    return { expected: 'a time with a zone; for local times, name it with --zone, as in --zone America/New_York' };
  const midnight = parseInstant(`${isoDate(day)}T00:00${zone}`);
  if (midnight !== undefined) return midnight + wall - day * MICROS_PER_DAY;
  // An abbreviation such as CST or BST stands for several zones.
  if (!zone.includes('/') || !isTimeZone(zone))
    return { expected: 'a time in a known zone, such as America/New_York or -05:00' };
  return inZone(wall, zone) ?? { expected: `one moment in ${zone}, whose clocks change then; give it an offset` };
}

/** The date that a zone's calendars show at an instant. */
export function dayIn(zone: string, instant: Instant): Day {
  const epoch = parseInstant(`1970-01-01T00:00${zone.replace(/^(UTC|GMT)$/i, 'Z')}`);
  const second = Math.floor(instant / MICROS_PER_SECOND) * MICROS_PER_SECOND;
  return utcDayOf(instant + (epoch === undefined ? offsetAt(second, zone) : -epoch));
}

function microsOf(fraction: string): number | undefined {
  return /[1-9]/.test(fraction.slice(6)) ? undefined : Number(fraction.slice(0, 6).padEnd(6, '0'));
}

/** Undefined for a time that the clocks skip, or show twice. */
function inZone(wall: number, zone: string): Instant | undefined {
  const second = Math.floor(wall / MICROS_PER_SECOND) * MICROS_PER_SECOND;
  const offsets = [...new Set([offsetAt(second - MICROS_PER_DAY, zone), offsetAt(second + MICROS_PER_DAY, zone)])];
  const fitting =
    offsets.length === 1 ? offsets : offsets.filter((offset) => offsetAt(second - offset, zone) === offset);
  return fitting.length === 1 ? wall - (fitting[0] ?? 0) : undefined;
}
