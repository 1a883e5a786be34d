import { isoDate } from '@plumbline/calendar';
import type { Reading } from '@plumbline/methodologies';
import { type CheckedDay, isDecided, toConfirm } from './checked-day';
import { figureOf, type PublicationHold } from './publication-hold';
import { lookBackOf } from './tolerances';

/** How a series behaved before it went flat is judged on this many of its changes, or on two if it is new. */
const EARLIER_CHANGES = { least: 2, most: 10 };

/**
 * A price is stale when it repeats after it used to change every day. A pegged or thinly traded one repeats as a matter
 * of course. The key names the first day of the run, so one confirmation covers the days that follow.
 */
export function stalePriceHolds(checked: CheckedDay): PublicationHold[] {
  return [...checked.inputs.prices.values()].flatMap(({ close }) => staleHold(checked, close) ?? []);
}

function staleHold(checked: CheckedDay, { series, day, position }: Reading): PublicationHold | undefined {
  const { context, tolerances } = checked;
  const { facts } = context;
  const recorded = facts.series(series);
  const earliest = day - lookBackOf(tolerances);
  const hasEarlier = (at: number): boolean => recorded.key(at - 1) >= earliest;
  const repeats = (at: number): boolean => recorded.value(at) === recorded.value(at - 1);

  const last = recorded.indexAt(day);
  let first = last;
  while (hasEarlier(first) && repeats(first)) first--;
  const closes = last - first + 1;
  if (closes < tolerances.staleCloses || closes >= 2 * tolerances.staleCloses) return undefined;

  let changes = 0;
  for (; changes < EARLIER_CHANGES.most && hasEarlier(first - changes); changes++)
    if (repeats(first - changes)) return undefined;
  const isExplained =
    facts.disruptions(series, day).length > 0 ||
    isDecided(checked, series, day) ||
    facts.events.of(series, -Infinity, day).some(({ type }) => type === 'default');
  if (changes < EARLIER_CHANGES.least || isExplained) return undefined;

  const value = figureOf(recorded.value(last));
  const figures = `${series} at ${value} since ${isoDate(recorded.key(first))}`;
  const sentence = toConfirm(checked, `a stale price, ${figures} (${closes} closes in a row)`);
  return { kind: 'stale', key: `stale: ${figures}`, sentence, series, values: [value], positions: [position] };
}
