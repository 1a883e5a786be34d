import { type Day, isMonthEnd, monthEnd } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import { adjustedPrice } from '../core/price-adjustments';
import { majorCurrency, unitSize } from '../core/quote-units';
import { requirePositivePrice } from '../core/readings';
import type { CorporateEvent } from '../core/securities';
import { Trace } from '../core/trace';
import { ExchangeRates } from '../divisor/currency';
import type { Parameters } from './parameters';

interface Price {
  readonly day: Day;
  readonly value: number;
}

/** One security's monthly total returns in its quote currency, oldest first, and the price that ends the last. */
export interface ReturnWindow {
  readonly id: string;
  readonly returns: readonly number[];
  readonly last: Price;
}

/** Windows move on at each month end and are kept in the state, so that a month, once read, stays as it was read. */
export interface ReturnHistory {
  readonly monthEnd: Day;
  readonly windows: readonly ReturnWindow[];
}

export function lastMonthEnd(day: Day): Day {
  return isMonthEnd(day) ? day : monthEnd(day, -1);
}

/** The whole window, from the facts. Undefined if the security had no price by its first month end. */
export function readWindow(today: DayContext<Parameters>, id: string): ReturnWindow | undefined {
  const end = lastMonthEnd(today.day);
  const start = monthEnd(end, -today.parameters.lookbackMonths);
  const at = today.facts.series(id).indexAt(start);
  if (at < 0) return undefined;
  return extended(today, { id, returns: [], last: priceAt(today, id, at) }, start, end);
}

export function rolledForward(today: DayContext<Parameters>, history: ReturnHistory): ReturnHistory {
  const end = lastMonthEnd(today.day);
  if (end === history.monthEnd) return history;
  const windows = history.windows.flatMap((window) => {
    try {
      return [extended(today, window, history.monthEnd, end)];
    } catch (error) {
      // A bad price matters only if the security is scored again, and its window is then read anew.
      if (error instanceof IndexStopped) return [];
      throw error;
    }
  });
  return { monthEnd: end, windows };
}

function extended(today: DayContext<Parameters>, window: ReturnWindow, from: Day, to: Day): ReturnWindow {
  const { id } = window;
  const series = today.facts.series(id);
  const returns = [...window.returns];
  let { last } = window;
  for (let start = from, final = series.indexAt(from); start < to;) {
    start = monthEnd(start, 1);
    const first = final + 1;
    final = series.indexAt(start);
    const growth = final < first ? 1 : growthOver(today, id, last, first, final);
    if (final >= first) last = priceAt(today, id, final);
    returns.push(growth - 1);
  }
  return { id, returns: returns.slice(-today.parameters.lookbackMonths), last };
}

/** Chains the growth from each price to the next. Where no event falls between two prices, they cancel out. */
function growthOver(today: DayContext, id: string, before: Price, first: number, final: number): number {
  const { facts } = today;
  const series = facts.series(id);
  const end = priceAt(today, id, final);
  const unitOn = (day: Day): number =>
    unitSize((facts.equities.on(id, day) ?? facts.equities.of(id)[0])?.currency ?? '');
  let growth = (end.value / before.value) * (facts.requoted.has(id) ? unitOn(end.day) / unitOn(before.day) : 1);

  let events = facts.events.of(id, before.day, end.day);
  while (events[0]) {
    const at = Math.max(series.indexAt(events[0].day - 1) + 1, first);
    const [from, to] = [at === first ? before : priceAt(today, id, at - 1), priceAt(today, id, at)];
    growth *=
      growthAcross(
        today,
        from,
        to,
        events.filter(({ day }) => day <= to.day),
      ) /
      (to.value / from.value);
    events = events.filter(({ day }) => day > to.day);
  }
  return growth;
}

/** (price + dividends + spun-off shares) / the previous price, adjusted. */
function growthAcross(today: DayContext, from: Price, to: Price, events: readonly CorporateEvent[]): number {
  let previous = from.value;
  let received = 0;
  for (const event of events) {
    previous = adjustedPrice(previous, event);
    if (event.type === 'split') received /= event.ratio;
    if (event.type === 'dividend') received += event.amount;
    if (event.type === 'spin-off') received += event.ratio * spunOffPrice(today, event.id, event.other, to.day);
  }
  return (to.value + received) / previous;
}

/** In the parent's quote unit. */
function spunOffPrice(today: DayContext, parent: string, child: string, day: Day): number {
  const { facts } = today;
  const at = facts.series(child).indexAt(day);
  if (at < 0) return 0;
  const price = priceAt(today, child, at).value;
  const [from, to] = [child, parent].map((id) => facts.equities.on(id, day)?.currency);
  if (!from || !to) return price;
  if (majorCurrency(from) === majorCurrency(to)) return (price * unitSize(from)) / unitSize(to);
  const rates = new ExchangeRates({ ...today, day, trace: new Trace(), watch: undefined });
  return (price * rates.of(from)) / rates.of(to);
}

function priceAt({ facts }: DayContext, id: string, at: number): Price {
  const series = facts.series(id);
  const price = { day: series.key(at), value: series.value(at) };
  if (!(price.value > 0)) requirePositivePrice({ series: id, ...price });
  return price;
}
