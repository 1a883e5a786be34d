import { type Day, isoDate } from '@plumbline/calendar';
import { counted } from '@plumbline/refusal';
import type { DayContext } from './context';
import type { Reading } from './facts';
import { IndexStopped } from './index-stopped';
import { isSuspended } from './suspension';
import { adjustedClose } from './underlying-events';
import type { RateKind, Watch } from './watch';

export const RATE_LIFE_IN_CALENDAR_DAYS = 10;

/** The last value on or before a day. What was read before stands, corrected or not, until a newer date replaces it. */
export function latestReading({ facts }: DayContext, name: string, day: Day, held?: Reading): Reading | undefined {
  const series = facts.series(name);
  const index = series.indexAt(day);
  if (held?.series === name && (index < 0 || series.key(index) <= held.day)) return held;
  if (index < 0) return undefined;
  return { series: name, day: series.key(index), value: series.value(index), position: series.position(index) };
}

/**
 * A close, or the last one before it, carried and flagged for up to `carryForwardDays` index days.
 * `held` is the previous close, adjusted for the corporate events since.
 */
export function readPrice(today: DayContext, series: string, held?: Reading, day: Day = today.day): Reading {
  const reading = lastClose(today, series, held, day);
  if (reading.day < day) {
    requireCarriable(today, reading, day);
    if (day === today.day) flagCarried(today, reading);
  }
  return reading;
}

/** As `readPrice`, but another index may publish a level of zero, and keeps it for good. */
export function readUnderlying(today: DayContext, series: string, held: Reading): Reading {
  const latest = today.facts.isTicker(series) ? latestReading(today, series, today.day, held) : undefined;
  return latest?.value === 0 ? latest : readPrice(today, series, held);
}

/** As `readUnderlying`, for one of several holdings: it is carried for as long as it is suspended. */
export function readConstituent(today: DayContext, series: string, held?: Reading): Reading {
  if (held && today.facts.isTicker(series)) return readUnderlying(today, series, held);
  const reading = lastClose(today, series, held, today.day);
  if (reading.day < today.day) carryConstituent(today, reading);
  return reading;
}

function lastClose(today: DayContext, series: string, held: Reading | undefined, day: Day): Reading {
  const latest = latestReading(today, series, day, held);
  if (!latest) throw nothingRecorded(today, series, day);
  requirePositivePrice(latest);
  const reading = latest === held || latest.day === day ? latest : adjustedClose(today, latest, latest.day, day).close;
  if (held && reading !== held) watchOf(today, series)?.moved({ from: held.value, close: reading });
  return reading;
}

/** A parent's level has been through that index's own checks. */
function watchOf({ facts, watch }: DayContext, series: string): Watch | undefined {
  return watch && !facts.isTicker(series) ? watch : undefined;
}

/** For a new version of a definition: the price that is held, unless the version names another series. */
export function readPriceAnew(today: DayContext, series: string, held: Reading): Reading {
  return held.series === series ? held : readPrice(today, series);
}

export function requirePositivePrice({ series, day, value }: Omit<Reading, 'position'>): void {
  if (!(value > 0)) throw new IndexStopped(`${series} is ${value} on ${isoDate(day)}, and a price must be above zero`);
}

/** A suspended constituent has no price to wait for, so it is carried for as long as its suspension lasts. */
export function carryConstituent(today: DayContext, last: Pick<Reading, 'series' | 'day'>): void {
  if (!isSuspended(today, last.series, today.day)) requireCarriable(today, last, today.day);
  flagCarried(today, last);
}

function requireCarriable({ calendar, definition }: DayContext, last: Pick<Reading, 'series' | 'day'>, day: Day): void {
  if (calendar.openDaysBetween(last.day, day) <= definition.carryForwardDays) return;
  throw new IndexStopped(
    `${last.series} has no price for ${isoDate(day)}, and its last, of ${isoDate(last.day)}, ` +
      `may be carried for only ${counted(definition.carryForwardDays, 'index day')}`,
  );
}

function flagCarried(today: DayContext, last: Pick<Reading, 'series' | 'day'>): void {
  const { trace, day } = today;
  const note = `${last.series} has no price for ${isoDate(day)}; that of ${isoDate(last.day)} is carried.`;
  trace.flag('carried', note);
  watchOf(today, last.series)?.carried(last.series);
}

/** A rate, FX rate or supplied estimate: the last one on or before the day, for up to ten calendar days. */
export function readRate(
  today: DayContext,
  series: string,
  held?: Reading,
  day: Day = today.day,
  kind: RateKind = 'rate',
): Reading {
  const reading = latestReading(today, series, day, held);
  if (!reading) throw nothingRecorded(today, series, day);
  if (day - reading.day > RATE_LIFE_IN_CALENDAR_DAYS) {
    throw new IndexStopped(
      `${series} has no value for ${isoDate(day)}, and its last, of ${isoDate(reading.day)}, ` +
        `is more than ${RATE_LIFE_IN_CALENDAR_DAYS} calendar days old`,
    );
  }
  if (today.watch) {
    const due = today.calendar.onOrBefore(day);
    if (reading.day < due && today.facts.series(series).lastKey < due) today.watch.awaited(series, due);
    const from = reading === held ? undefined : readingBefore(today, reading, held);
    if (from) today.watch.rateMoved(kind, from, reading);
  }
  return reading;
}

/** The value that the index last read or, if it has read none of late, the one before on record. */
function readingBefore(today: DayContext, { series, day }: Reading, held?: Reading): Reading | undefined {
  const isRecent = held?.series === series && day - held.day <= RATE_LIFE_IN_CALENDAR_DAYS;
  return isRecent ? held : latestReading(today, series, day - 1);
}

export function nothingRecorded({ facts }: Pick<DayContext, 'facts'>, series: string, day: Day): IndexStopped {
  return new IndexStopped(
    facts.series(series).lastKey === -Infinity
      ? `the series ${series} is missing: it is needed for ${isoDate(day)}, and has no value at all`
      : `${series} has too little history: a value on or before ${isoDate(day)} is needed`,
  );
}

/** The first of the open days before this one whose closes a window of history reads. */
export function startOfHistory({ calendar, day }: DayContext, series: string, closes: number): Day {
  const first = calendar.previous(day, closes);
  if (first >= calendar.firstDay) return first;
  throw new IndexStopped(
    `the volatility of ${series} needs the open days from ${isoDate(first)}, ` +
      `and the calendar ${calendar.name} starts on ${isoDate(calendar.firstDay)}`,
  );
}

/** A review takes only securities with a price dated its own day. */
export function tracePriceRule({ facts, day, trace }: Pick<DayContext, 'facts' | 'day' | 'trace'>, id: string): void {
  const series = facts.series(id);
  const at = series.indexAt(day);
  const isPriced = series.key(at) === day;
  const detail = (): string =>
    isPriced ? `${series.value(at)} on ${isoDate(day)}` : `It has none dated ${isoDate(day)}`;
  trace.rule(id, 'Price', isPriced, detail, isPriced ? { position: series.position(at) } : undefined);
}
