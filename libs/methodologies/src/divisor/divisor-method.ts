import type { DayContext, Previous } from '../core/context';
import type { Holding } from './holding';

/** Level = Σ (index shares × price × FX) / divisor. */
export interface Basket {
  /** By id. */
  readonly holdings: readonly Holding[];
  readonly divisor: number;
  /** The price return level. */
  readonly level: number;
}

export interface DivisorMethod<State = unknown> {
  readonly treatment: Treatment;
  basket(state: State): Basket;
  /** For an index that changes its holdings before the open: the basket that the day's corporate events are applied to. */
  opening?(today: DayContext, previous: Previous<State>): Basket;
}

/** `one-share` is the price-weighted treatment: no event changes a number of shares, or adds a security. */
export type Treatment = 'keep-value' | 'one-share';
