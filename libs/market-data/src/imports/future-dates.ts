import { keyText, type MarketData, SERIES_COLUMNS, SERIES_KINDS, type SeriesKind } from '@plumbline/books';
import { type Instant, MICROS_PER_DAY, utcDayOf } from '@plumbline/calendar';
import { counted, Refusal } from '@plumbline/refusal';

const MICROS_PER_MINUTE = MICROS_PER_DAY / (24 * 60);
/** A day begins first at UTC+14. */
const EARLIEST_ZONE_IN_MINUTES = 14 * 60;
/** A feed's clock may run a little ahead of the platform's. */
const CLOCK_SKEW_IN_MINUTES = 5;

/** Why nobody can have observed a value with this date or time yet. Undefined if somebody can. */
export function whyInFuture(kind: SeriesKind, key: number, now: Instant): string | undefined {
  if (key <= latestKey(kind, now)) return undefined;
  return kind === 'ticks'
    ? `is in the future: the time is now ${keyText(kind, now)}`
    : `is in the future: in no time zone is today later than ${keyText(kind, latestKey(kind, now))}`;
}

/** Refuses the first row that is dated in the future. A cancellation may be, as that is how such a row is withdrawn. */
export function refuseFutureDates(data: MarketData, now: Instant): void {
  let first: { kind: SeriesKind; name: string; key: number; origin: number } | undefined;
  let count = 0;
  for (const kind of SERIES_KINDS) {
    const latest = latestKey(kind, now);
    for (const column of data.series[kind].columns.values()) {
      // A column is in order, so a sound one costs one comparison.
      for (let at = column.length - 1; at >= 0 && column.key(at) > latest; at--) {
        if (column.isCancelled(at)) continue;
        count++;
        if (column.origin(at) < (first?.origin ?? Infinity))
          first = { kind, name: column.name, key: column.key(at), origin: column.origin(at) };
      }
    }
  }
  if (!first) return;
  const { kind, name, key, origin } = first;
  const others = count > 1 ? `. So ${count > 2 ? 'are' : 'is'} ${counted(count - 1, 'more value')}` : '';
  throw new Refusal('invalid', `${name} for ${keyText(kind, key)} ${whyInFuture(kind, key, now) ?? ''}${others}`, {
    ...data.locate(origin),
    column: data.files[data.fileIndexOf(origin)]?.keyColumn ?? SERIES_COLUMNS[kind][0],
  });
}

function latestKey(kind: SeriesKind, now: Instant): number {
  return kind === 'ticks'
    ? now + CLOCK_SKEW_IN_MINUTES * MICROS_PER_MINUTE
    : utcDayOf(now + EARLIEST_ZONE_IN_MINUTES * MICROS_PER_MINUTE);
}
