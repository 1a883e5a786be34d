import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { indexUnitOf, pairOf, unitSize } from '../core/quote-units';
import { readRate, requirePositivePrice } from '../core/readings';

/** One day's FX rates into the index's currency. Each is read when it is first needed. */
export class ExchangeRates {
  private readonly factors = new Map<string, number>();
  private readonly read = new Map<string, Reading>();

  /** `held` are the rates that were read on earlier days. */
  constructor(
    private readonly today: DayContext,
    private readonly held: readonly Reading[] = [],
  ) {}

  /** The value of one quote unit, in the index's currency. */
  of(quoteUnit: string): number {
    let factor = this.factors.get(quoteUnit);
    if (factor === undefined) {
      const currency = indexUnitOf(this.today.definition);
      const pair = pairOf(quoteUnit, currency);
      factor = (unitSize(quoteUnit) / unitSize(currency)) * (pair ? this.rate(pair) : 1);
      this.factors.set(quoteUnit, factor);
    }
    return factor;
  }

  get readings(): Reading[] {
    return [...this.read.values()];
  }

  private rate(pair: string): number {
    const held = this.held.find(({ series }) => series === pair);
    const reading = readRate(this.today, pair, held, this.today.day, 'fx');
    requirePositivePrice(reading);
    this.today.trace.input(pair, 'FX rate', reading);
    this.read.set(pair, reading);
    return reading.value;
  }
}
