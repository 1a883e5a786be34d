import type { Day } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { indexUnitOf, inverseOf, pairOf, unitSize } from '../core/quote-units';
import { latestReading, RATE_LIFE_IN_CALENDAR_DAYS, readRate, requirePositivePrice } from '../core/readings';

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

  /** How `of` comes about, in the symbols that it has traced. */
  formulaOf(quoteUnit: string): string {
    const currency = indexUnitOf(this.today.definition);
    const [pair, size] = [pairOf(quoteUnit, currency), unitSize(quoteUnit) / unitSize(currency)];
    return pair ? `${size === 1 ? '' : `${size} × `}{${pair}}` : String(size);
  }

  get readings(): Reading[] {
    return [...this.read.values()];
  }

  private rate(pair: string): number {
    const { trace, day, watch } = this.today;
    const series = this.seriesFor(pair);
    const held = this.heldOf(series);
    const reading = readRate(this.today, series, held, day, 'fx');
    requirePositivePrice(reading);
    this.read.set(series, reading);
    // A rate that was filed under the wrong one of its two names shows only against the other.
    const turned = held ? undefined : this.heldOf(inverseOf(series));
    if (turned) watch?.rateMoved('fx', { ...turned, series, value: 1 / turned.value }, reading);

    if (series === pair) return trace.input(pair, 'FX rate', reading);
    const recorded = trace.input(series, 'FX rate, recorded the other way round', reading);
    return trace.step(pair, `FX rate, inverted from ${series}`, `1 / {${series}}`, 1 / recorded);
  }

  /**
   * The pair itself is read whenever it has a value that is recent enough, which is all that earlier releases could do.
   * An index that has turned to the inverse stays with it until the pair has a newer value.
   */
  private seriesFor(pair: string): string {
    const { today } = this;
    const inverse = inverseOf(pair);
    const dateOf = (series: string): Day =>
      latestReading(today, series, today.day, this.heldOf(series))?.day ?? -Infinity;
    const [direct, inverted] = [dateOf(pair), dateOf(inverse)];
    if (inverted === -Infinity) return pair;
    if (this.heldOf(inverse)) return inverted >= direct ? inverse : pair;
    return inverted > direct && today.day - direct > RATE_LIFE_IN_CALENDAR_DAYS ? inverse : pair;
  }

  private heldOf(name: string): Reading | undefined {
    return this.held.find(({ series }) => series === name);
  }
}
