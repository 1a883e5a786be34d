import type { Day } from '@plumbline/calendar';
import type { CorporateEvent, PriceMove, RateKind, Reading, Tick, Watch } from '@plumbline/methodologies';

export interface AppliedEvent {
  readonly event: CorporateEvent;
  /** The security's last price before it. */
  readonly price: number;
}

export interface RateMove {
  readonly kind: RateKind;
  readonly from: Reading;
  readonly to: Reading;
}

/** What one day's calculation read. An index and its pro-forma may both read an input, and the index comes first. */
export class DayInputs implements Watch {
  readonly prices = new Map<string, PriceMove>();
  /** By security, in the order in which they were applied. */
  readonly events = new Map<string, AppliedEvent[]>();
  readonly rates: RateMove[] = [];
  readonly ticks = new Map<string, readonly Tick[]>();
  readonly carriedSeries = new Set<string>();
  readonly awaitedInputs: { readonly series: string; readonly day: Day; readonly what: string }[] = [];

  moved(move: PriceMove): void {
    if (!this.prices.has(move.close.series)) this.prices.set(move.close.series, move);
  }

  adjusted(event: CorporateEvent, price: number): void {
    const own = this.events.get(event.id) ?? [];
    if (!own.some((each) => each.event === event)) this.events.set(event.id, [...own, { event, price }]);
  }

  rateMoved(kind: RateKind, from: Reading, to: Reading): void {
    this.rates.push({ kind, from, to });
  }

  ticked(series: string, ticks: readonly Tick[]): void {
    this.ticks.set(series, ticks);
  }

  carried(series: string): void {
    this.carriedSeries.add(series);
  }

  awaited(series: string, day: Day, what: string = series): void {
    this.awaitedInputs.push({ series, day, what });
  }

  /** Where the day's new inputs became known. */
  get positions(): number[] {
    const all = [
      ...[...this.prices.values()].map(({ close }) => close),
      ...[...this.events.values()].flat().map(({ event }) => event),
      ...this.rates.map(({ to }) => to),
      ...[...this.ticks.values()].flat(),
    ];
    return [...new Set(all.map(({ position }) => position))];
  }
}

/** The price at which an event takes a security, or a part of it, out of the index. */
export function exitPriceOf(event: CorporateEvent): number | undefined {
  return event.type === 'acquisition' || event.type === 'deletion' || event.type === 'redemption'
    ? event.price
    : undefined;
}
