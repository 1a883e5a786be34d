import { isoDate } from '@plumbline/calendar';
import type { DayContext, Previous } from './context';
import type { Definition } from './definition';
import type { Reading } from './facts';
import { CASH, type Level, type Weight } from './results';

/** The level of an index whose one ticker is its id. */
export function singleLevel({ level }: { readonly level: number | string }, { id }: Definition): Level[] {
  return [{ ticker: id, value: level }];
}

/** One holding and the cash beside it, which is negative when the index is leveraged. */
export function withCash(holding: Weight): Weight[] {
  return [holding, { id: CASH, weight: 1 - holding.weight }];
}

export function baseLevel({ trace, definition }: DayContext): number {
  trace.parameter('Base', 'Base value', definition.baseValue);
  return trace.step('I(t)', 'Level on the base date', '{Base}', definition.baseValue);
}

/** Calendar days since the previous index day, traced as `d`. */
export function daysSince({ trace, day }: DayContext, previous: Previous<unknown>): number {
  const days = day - previous.day;
  return trace.focus ? trace.previous('d', `Calendar days since ${isoDate(previous.day)}`, days) : days;
}

export function withSingleLevel<State extends { readonly level: number }>(
  state: State,
  _: Definition,
  { value }: { value: number },
): State {
  return { ...state, level: value };
}

/** The close over the previous one. A parent that has reached zero stays there, and returns nothing more. */
export function growthOf(before: Reading, close: Reading): number {
  return before.value === 0 ? 1 : close.value / before.value;
}

/** What a part of the level buys at a close. Nothing is held of a parent that has reached zero. */
export function holdingOf(level: number, weight: number, { series, value, day }: Reading): Weight {
  return { id: series, weight, units: value === 0 ? 0 : (weight * level) / value, price: value, pricedOn: day };
}
