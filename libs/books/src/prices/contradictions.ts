import { type Day, isoDate } from '@plumbline/calendar';
import { adjustedPrice, type CorporateEvent, decimalText } from '@plumbline/methodologies';

export interface Close {
  readonly day: Day;
  readonly value: number;
}

export interface Contradiction {
  readonly event: CorporateEvent;
  /** The event's column that is in question. */
  readonly column: 'ratio' | 'amount';
  readonly problem: string;
}

/** Calendar days. A price further from an event says too little about it. */
export const PRICE_CHECK_DAYS = 10;

/** A split that is smaller, up or down, can hide in one day's trading. */
const LEAST_TELLING_RATIO = 1.25;

/** How far the price must be from the one that a split leads to, as a multiple. */
const LEAST_MISS = 1.15;

export function isDividend(event: CorporateEvent): event is CorporateEvent & { readonly amount: number } {
  return event.type === 'dividend' || event.type === 'special-dividend';
}

/** Checks the events that fall after one close and no later than the next, in the order in which they apply. */
export function contradictionAmong(
  events: readonly CorporateEvent[],
  before: Close,
  after: Close | undefined,
): Contradiction | undefined {
  let price = before.value;
  for (const event of events) {
    if (!isDividend(event)) price = adjustedPrice(price, event);
    else if (event.amount < price) price -= event.amount;
    else if (event.day - before.day > PRICE_CHECK_DAYS) return undefined;
    else {
      const payment = `the ${event.type} of ${event.id} on ${isoDate(event.day)} is worth ${event.amount}`;
      return { event, column: 'amount', problem: `${payment}, which is not below its price of ${price}` };
    }
  }
  return after && splitAgainst(events, before, after, price);
}

/** A split is contradicted when the next close lies nearer to the price without it than to the price with it. */
function splitAgainst(
  events: readonly CorporateEvent[],
  before: Close,
  after: Close,
  expected: number,
): Contradiction | undefined {
  const splits = events.filter((event) => event.type === 'split');
  const [event] = splits;
  // A spin-off moves the price by an amount that the event does not state.
  if (!event || after.value <= 0 || events.some(({ type }) => type === 'spin-off')) return undefined;
  if (event.day - before.day > PRICE_CHECK_DAYS || after.day - event.day > PRICE_CHECK_DAYS) return undefined;
  const ratio = splits.reduce((product, split) => product * split.ratio, 1);
  const miss = multipleBetween(after.value, expected);
  if (multipleBetween(ratio, 1) < LEAST_TELLING_RATIO || miss < LEAST_MISS) return undefined;
  if (miss <= multipleBetween(after.value, expected * ratio)) return undefined;

  const prices = [before, after].map(({ day, value }) => `${decimalText(value)} on ${isoDate(day)}`).join(' and ');
  const isInverted = multipleBetween(after.value, expected * ratio ** 2) < LEAST_MISS;
  const cause = isInverted
    ? 'The ratio may be upside down: it is the shares after for each share before'
    : 'They may be adjusted for it already, and an index needs prices as they were traded';
  return {
    event,
    column: 'ratio',
    problem: `the split of ${event.id} on ${isoDate(event.day)} has the ratio ${event.ratio}, but its prices, ${prices}, show no such split. ${cause}`,
  };
}

function multipleBetween(a: number, b: number): number {
  return Math.max(a / b, b / a);
}
