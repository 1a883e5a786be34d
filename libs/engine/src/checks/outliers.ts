import { type Day, isoDate, isoInstant } from '@plumbline/calendar';
import { type CorporateEvent, describeEvent, type PriceMove, type Reading } from '@plumbline/methodologies';
import { decisionsOf } from '../rules/index-rules';
import { type CheckedDay, isDecided, percent, percentMove, toConfirm } from './checked-day';
import { type AppliedEvent, exitPriceOf, type RateMove } from './day-inputs';
import { figureOf, type PublicationHold } from './publication-hold';
import { isBeyond } from './tolerances';

/** An input that is beyond its tolerance, or that the committee supplied. */
export interface Outlier {
  /** The holding that it moves. An FX rate may move any. */
  readonly id?: string;
  /** By how much, as a fraction. */
  readonly move: number;
  /** Absent if the committee or a default accounts for it. */
  readonly hold?: PublicationHold;
}

/** New shares are offered at a discount, and seldom a deeper one than this. A slip of unit is a factor of 100. */
const OFFER_OVER_PRICE = { least: 0.05, most: 2 };

/** Calendar days. It is within the shortest look-back that the checks are given. */
const RATE_MEMORY_IN_DAYS = 31;

/** A jump of once a week is a habit. One slip that was confirmed in haste must not excuse the next. */
const OFTEN = 1 / 6;

export function outliersOf(checked: CheckedDay): Outlier[] {
  const { prices, events, rates, ticks } = checked.inputs;
  const moves = [...prices.values()].flatMap((move) => priceOutlier(checked, move) ?? []);
  const moved = new Set(moves.map(({ id }) => id));
  return [
    ...moves,
    ...[...events.values()].flat().flatMap((applied) => eventPriceOutlier(checked, applied) ?? []),
    // A move that is held was measured after the security's events, so confirming it confirms them.
    ...[...events].flatMap(([id, applied]) => (moved.has(id) ? [] : (eventSizeOutlier(checked, id, applied) ?? []))),
    ...rates.flatMap((move) => rateOutlier(checked, move) ?? []),
    ...[...ticks.keys()].flatMap((series) => tickOutliers(checked, series)),
  ];
}

function priceOutlier(checked: CheckedDay, { from, close, paidOut = 0 }: PriceMove): Outlier | undefined {
  const { series: id, value, position } = close;
  const { day, inputs, tolerances } = checked;
  const to = value + paidOut;
  const move = to / from - 1;
  if (isDecided(checked, id, day)) return { id, move };
  if (!isBeyond(move, tolerances.price)) return undefined;
  const events = (inputs.events.get(id) ?? []).map(({ event }) => event);
  if (move < 0 && events.some(({ type }) => type === 'default')) return { id, move };
  const hold = moveHold(checked, { series: id, day, from, to }, percentMove(move), percent(tolerances.price));
  const positions = [position, ...events.map((event) => event.position)];
  return { id, move, hold: { ...hold, values: [value, to].map(figureOf), positions } };
}

function rateOutlier(checked: CheckedDay, { kind, from: before, to: reading }: RateMove): Outlier | undefined {
  const { series, value: to, position } = reading;
  const from = before.value;
  const { fx, ratePoints, volatilityMultiple, factorMultiple } = checked.tolerances;
  const outlier = (day: Day, size: string, tolerance: string, move: number = 0): Outlier => {
    if (isDecided(checked, series, reading.day)) return { move };
    const hold = moveHold(checked, { series, day, from, to }, size, tolerance);
    return { move, hold: { ...hold, values: [figureOf(to)], positions: [position] } };
  };
  const move = to / from - 1;
  if (to === from) return undefined;
  if (kind === 'fx') return isBeyond(move, fx) ? outlier(checked.day, percentMove(move), percent(fx), move) : undefined;
  if (kind === 'rate') {
    if (!isBeyond(to - from, ratePoints) || wasLatelyNear(checked, before, to)) return undefined;
    return outlier(reading.day, `${(to - from).toFixed(2)} percentage points`, String(ratePoints));
  }
  const multiple = kind === 'volatility' ? volatilityMultiple : factorMultiple;
  if (!isBeyond(Math.max(to / from, from / to), multiple)) return undefined;
  return outlier(
    reading.day,
    from > 0 ? percentMove(move) : String(figureOf(to)),
    `a multiple of ${multiple}, up or down`,
  );
}

/** A rate that jumps to and fro as a matter of course is no outlier at a value that it often had in the last weeks. */
function wasLatelyNear({ context, tolerances }: CheckedDay, { series, day }: Reading, value: number): boolean {
  const recorded = context.facts.series(series);
  let [near, all] = [0, 0];
  for (let at = recorded.indexAt(day - 1); recorded.key(at) >= day - RATE_MEMORY_IN_DAYS; at--, all++)
    if (!isBeyond(value - recorded.value(at), tolerances.ratePoints)) near++;
  return near > 0 && near >= OFTEN * all;
}

function moveHold(
  checked: CheckedDay,
  { series, day, from, to }: { series: string; day: Day; from: number; to: number },
  size: string,
  tolerance: string,
): PublicationHold {
  const figures = `${series} on ${isoDate(day)}, from ${figureOf(from)} to ${figureOf(to)}`;
  const sentence = toConfirm(checked, `a move of ${size} in ${figures} (the tolerance is ${tolerance})`);
  return { kind: 'move', key: `move: ${figures}`, sentence, series };
}

/** An exit price, a redemption price or the price of an offer, against the market's. */
function eventPriceOutlier(checked: CheckedDay, { event, price }: AppliedEvent): Outlier | undefined {
  const { exitPrice } = checked.tolerances;
  const against = `against a last price of ${figureOf(price)}`;
  if (event.type === 'rights') {
    const { least, most } = OFFER_OVER_PRICE;
    if (price === 0 || (event.price >= least * price && event.price <= most * price)) return undefined;
    return eventOutlier(checked, [event], 0, against, `an offer is expected at ${least} to ${most} times the price`);
  }
  const exit = exitPriceOf(event);
  if (exit === undefined || exit === price || !isBeyond(exit / price - 1, exitPrice)) return undefined;
  return eventOutlier(checked, [event], exit / price - 1, against, `the tolerance is ${percent(exitPrice)}`);
}

/** A real dividend, split or spin-off shows in the price, so allowing for it makes the day's move smaller, not larger. */
function eventSizeOutlier(checked: CheckedDay, id: string, applied: readonly AppliedEvent[]): Outlier | undefined {
  const { inputs, tolerances } = checked;
  const events = applied.map(({ event }) => event);
  const before = applied[0]?.price ?? 0;
  if (before === 0) return undefined;
  const priced = inputs.prices.get(id);
  const close = priced?.close.value ?? before;
  // A carried price is adjusted for every event but a dividend, so that alone can move the level.
  const dividends = events.reduce((total, event) => total + (event.type === 'dividend' ? event.amount : 0), 0);
  const move = priced ? (close + (priced.paidOut ?? 0)) / priced.from - 1 : dividends / before;
  if (Math.abs(move) - Math.abs(close / before - 1) <= tolerances.event + 1e-12) return undefined;
  const against = `with a price that went from ${figureOf(before)} to ${figureOf(close)}`;
  const why = `that makes a return of ${percentMove(move)}, and an event may add ${percent(tolerances.event)}`;
  return eventOutlier(checked, events, move, against, why);
}

function eventOutlier(
  checked: CheckedDay,
  events: readonly CorporateEvent[],
  move: number,
  against: string,
  why: string,
): Outlier {
  const id = events[0]?.id ?? '';
  const treatments = decisionsOf(checked.rules, 'event-treatment');
  if (events.every(({ position }) => treatments.some((each) => each.position === position))) return { id, move };
  const named = events.map((event) =>
    event.type === 'redemption' ? `redemption at ${event.price}` : describeEvent(event),
  );
  const figures = `${id} on ${isoDate(checked.day)}, ${named.join(' and ')}, ${against}`;
  const hold: PublicationHold = {
    kind: 'event',
    key: `event: ${figures}`,
    sentence: toConfirm(checked, `the corporate event of ${figures} (${why})`),
    series: id,
    values: events.flatMap(figuresIn).map(figureOf),
    positions: events.map(({ position }) => position),
  };
  return { id, move, hold };
}

/** A redemption's ratio is left out: it is a part of the face, and was not in question. */
function figuresIn(event: CorporateEvent): number[] {
  if (event.type === 'rights') return [event.price, event.ratio];
  if (event.type === 'split' || event.type === 'spin-off') return [event.ratio];
  if (event.type === 'dividend' || event.type === 'special-dividend') return [event.amount];
  return [exitPriceOf(event) ?? []].flat();
}

/** A tick may lie anywhere between the previous close and the day's, so it is measured from the nearer of them. */
function tickOutliers(checked: CheckedDay, series: string): Outlier[] {
  const { context, day, inputs, tolerances } = checked;
  const recorded = context.facts.series(series);
  const priced = inputs.prices.get(series);
  const closes = priced ? [priced.from, priced.close.value] : [recorded.value(recorded.indexAt(day))];
  const [low, high] = [Math.min(...closes), Math.max(...closes)];
  return (inputs.ticks.get(series) ?? []).flatMap(({ time, value, position }): Outlier[] => {
    const nearest = Math.min(Math.max(value, low), high);
    if (!isBeyond(value / nearest - 1, tolerances.tick)) return [];
    const figures = `${series} at ${isoInstant(time)}, a tick of ${figureOf(value)}`;
    const size = `${percentMove(value / nearest - 1)} from a close of ${figureOf(nearest)}`;
    const sentence = toConfirm(checked, `${figures}, which is ${size} (the tolerance is ${percent(tolerances.tick)})`);
    const hold = { key: `move: ${figures}`, sentence, series, values: [figureOf(value)], positions: [position] };
    return [{ move: 0, hold: { kind: 'move', ...hold } }];
  });
}
