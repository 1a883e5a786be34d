import { type Day, FRIDAY, MONDAY, SATURDAY, SUNDAY, weekdayOf } from '@plumbline/calendar';
import { type DateStyle, readDate, splitTime } from './dates';

/** A date with a time and a zone. */
export interface Stamp {
  readonly cell: string;
  readonly line: number;
  /** As it is written. */
  readonly day: Day;
  readonly hours: number;
  readonly zone: string;
}

/** In UTC, the midnights of Sydney, Tokyo, Mumbai and Europe. Those that are also a usual hour to close are left out. */
const MIDNIGHTS_IN_THE_EAST = [13, 14, 15, 18.5, 22, 23];
/** A time from here on marks the end of the day that is written. */
const END_OF_DAY = 23.5;
const MOST_STAMPS = 5000;

export function isUtc(zone: string): boolean {
  return /^(Z|UTC|GMT|[+-]00(:?00)?)$/i.test(zone);
}

/** Whether a column's time stamps can be cut to their dates. A market's day may be the next one, or the one before. */
export class StampSurvey {
  private readonly lines = new Map<string, number>();

  see(cell: string, line: number): void {
    if (this.lines.size === MOST_STAMPS || !cell.includes(':') || this.lines.has(cell)) return;
    const time = splitTime(cell)?.time;
    if (time?.zone !== undefined && time.seconds > 0) this.lines.set(cell, line);
  }

  /** Those that are not at midnight. One that is at midnight is a date. */
  stamps(style: DateStyle): Stamp[] {
    return [...this.lines].flatMap(([cell, line]) => {
      const [day, { seconds = 0, zone = '' } = {}] = [readDate(cell, style), splitTime(cell)?.time];
      return day === undefined ? [] : [{ cell, line, day, hours: seconds / 3600, zone }];
    });
  }
}

/** The first stamp that may fall on another day in its market. */
export function doubtfulStamp(all: readonly Stamp[]): Stamp | undefined {
  // An odd minute with an offset is a market's own close, as on a Sunday in Tel Aviv. No midnight elsewhere has one.
  const stamps = all.filter(({ hours, zone }) => hours < END_OF_DAY && (isUtc(zone) || Number.isInteger(2 * hours)));
  const on = (weekday: number): Stamp | undefined => stamps.find(({ day }) => weekdayOf(day) === weekday);
  // A working week that is a day early has Sundays, and one that is a day late has Saturdays.
  if (on(SUNDAY) && !on(SATURDAY)) return on(SUNDAY);
  if (on(SATURDAY) && !on(SUNDAY) && !on(MONDAY)) return on(SATURDAY);
  if (on(FRIDAY) && !on(SUNDAY)) return undefined;
  return stamps.find(({ hours, zone }) => isUtc(zone) && MIDNIGHTS_IN_THE_EAST.includes(hours));
}
