import { type Day, dayOf } from './day';
import { type Instant, MICROS_PER_DAY, MICROS_PER_SECOND } from './instant';

// The only use of Intl in the pure libraries. Zone and locale are always named, so the host's settings play no part.
const clocks = new Map<string, Intl.DateTimeFormat>();

function clockIn(timeZone: string): Intl.DateTimeFormat {
  let clock = clocks.get(timeZone);
  if (!clock) {
    clock = new Intl.DateTimeFormat('en-US', {
      timeZone,
      hourCycle: 'h23',
      year: 'numeric',
      month: 'numeric',
      day: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
      second: 'numeric',
    });
    clocks.set(timeZone, clock);
  }
  return clock;
}

export function isTimeZone(name: string): boolean {
  try {
    clockIn(name);
    return true;
  } catch {
    return false;
  }
}

export function offsetAt(instant: Instant, timeZone: string): number {
  const shown = clockIn(timeZone).format(instant / 1000);
  const [month = 0, dayOfMonth = 0, year = 0, hour = 0, minute = 0, second = 0] = shown.split(/\D+/).map(Number);
  const seconds = hour * 3600 + minute * 60 + second;
  return dayOf(year, month, dayOfMonth) * MICROS_PER_DAY + seconds * MICROS_PER_SECOND - instant;
}

/** The instant at which the clocks of a zone show this time on this day. */
export function instantAt(day: Day, secondsSinceMidnight: number, timeZone: string): Instant {
  const asIfUtc = day * MICROS_PER_DAY + secondsSinceMidnight * MICROS_PER_SECOND;
  // The first guess can fall on the other side of a change of clocks; the second look settles it.
  const guess = asIfUtc - offsetAt(asIfUtc, timeZone);
  return asIfUtc - offsetAt(guess, timeZone);
}
