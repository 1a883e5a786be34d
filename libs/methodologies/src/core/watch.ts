import type { Day, Instant } from '@plumbline/calendar';
import type { Reading } from './facts';
import type { Recorded } from './recorded';
import type { CorporateEvent } from './securities';

/** The daily inputs that are not prices. Each has a tolerance of its own. */
export type RateKind = 'rate' | 'fx' | 'volatility' | 'factor';

export interface PriceMove {
  /** The previous price, adjusted for corporate events. */
  readonly from: number;
  readonly close: Reading;
  /** Dividends and spun-off shares that `from` still holds. */
  readonly paidOut?: number;
  /** The day's FX rate over the previous one. */
  readonly fxRatio?: number;
}

export interface Tick extends Recorded {
  readonly time: Instant;
  readonly value: number;
}

/** Hears of each input that a day reads, so that a person can look at an odd one before the level goes out. */
export interface Watch {
  moved(move: PriceMove): void;
  /** `price` is the security's last one before the event. */
  adjusted(event: CorporateEvent, price: number): void;
  rateMoved(kind: RateKind, from: Reading, to: Reading): void;
  ticked(series: string, ticks: readonly Tick[]): void;
  carried(series: string): void;
  /** An input that may yet be published for the day that it was asked for. `what` names it, if it is not a daily value. */
  awaited(series: string, day: Day, what?: string): void;
}
