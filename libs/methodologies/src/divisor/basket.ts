import { isoDate } from '@plumbline/calendar';
import type { DayContext, Previous } from '../core/context';
import type { DivisorChange } from '../core/index-changes';
import { IndexStopped } from '../core/index-stopped';
import type { Weight } from '../core/results';
import { type Adjustment, closeDay, openDay } from './corporate-events';
import type { ExchangeRates } from './currency';
import type { Basket, Treatment } from './divisor-method';
import { checkCarried, type Holding, marketValue, valueOf } from './holding';
import { traceAdjustments, traceConstituents } from './tables';

/** The basket of a base date, with the divisor that gives it the base value. */
export function firstBasket(today: DayContext, holdings: readonly Holding[]): Basket {
  const { trace, definition } = today;
  checkCarried(today, holdings);
  traceConstituents(trace, holdings);
  const level = trace.parameter('Base', 'Base value', definition.baseValue);
  const value = trace.step('MV(t)', 'Market value', 'Σ value', marketValue(holdings));
  const divisor = trace.step('D(t)', 'First divisor', '{MV(t)} / {Base}', value / level);
  return { holdings, divisor, level: trace.step('PR(t)', 'Price return level', '{Base}', level) };
}

/** One day of the divisor method: corporate events before the open, then the day's prices. */
export function advanceBasket(
  today: DayContext,
  { day, state }: Previous<Basket>,
  treatment: Treatment,
  rates: ExchangeRates,
): { basket: Basket; adjustments: readonly Adjustment[] } {
  const { trace } = today;
  trace.previous('PR(t-1)', 'Previous price return level', state.level);
  trace.previous('D(t-1)', 'Previous divisor', state.divisor);
  const opening = openDay(today, day, state.holdings, treatment);
  traceAdjustments(trace, opening.adjustments);
  const divisor = divisorAfter(today, state, opening.adjustments, opening.holdings.length);

  const holdings = closeDay(today, opening, rates);
  checkCarried(today, holdings);
  traceConstituents(trace, holdings, { holdings: opening.holdings, divisor });
  const value = trace.step('MV(t)', 'Market value', 'Σ value', marketValue(holdings));
  const level = trace.step('PR(t)', 'Price return level', '{MV(t)} / {D(t)}', value / divisor);
  return { basket: { holdings, divisor, level }, adjustments: opening.adjustments };
}

/** The level at the latest ticks, and the previous close's FX rates. A security with no tick keeps its adjusted close. */
export function indicativeLevel(
  today: DayContext,
  { day, state }: Previous<Basket>,
  treatment: Treatment,
  latest: (series: string) => number | undefined,
): number {
  const { holdings, adjustments } = openDay(today, day, state.holdings, treatment);
  const ticking = holdings.map((holding) => ({ ...holding, price: latest(holding.id) ?? holding.price }));
  return marketValue(ticking) / divisorAfter(today, state, adjustments, holdings.length);
}

/** Replaces the holdings after a close, whose level is traced as `level`. The divisor changes, so that the level does not. */
export function withHoldings(
  today: DayContext,
  basket: Basket,
  holdings: readonly Holding[],
  cause: string,
  level: string = 'PR(t)',
): Basket {
  const { trace } = today;
  if (basket.level === 0) return basket;
  const value = trace.step(
    'MV(new)',
    `Market value after the ${cause}`,
    'Σ value of the new holdings',
    marketValue(holdings),
  );
  if (!(value > 0)) throw nothingLeft(today, `the ${cause}`);
  const divisor = trace.step('D(new)', `Divisor after the ${cause}`, `{MV(new)} / {${level}}`, value / basket.level);
  today.indexChanges.push({ type: 'divisor', cause, before: basket.divisor, after: divisor });
  return { ...basket, holdings, divisor };
}

/** A level set by judgement is kept by the divisor. */
export function basketAtLevel(basket: Basket, level: number): Basket {
  return { ...basket, level, divisor: marketValue(basket.holdings) / level };
}

export function basketWeights(holdings: readonly Holding[]): Weight[] {
  const total = marketValue(holdings);
  return holdings.map((holding) => ({
    id: holding.id,
    weight: valueOf(holding) / total,
    units: holding.shares,
    price: holding.price,
    pricedOn: holding.pricedOn,
  }));
}

function divisorAfter(
  today: DayContext,
  basket: Basket,
  adjustments: readonly Adjustment[],
  holdingsLeft: number,
): number {
  const { trace } = today;
  const causes = adjustments.filter(({ absorbed }) => absorbed !== 0);
  if (causes.length === 0) return trace.step('D(t)', 'Divisor, unchanged', '{D(t-1)}', basket.divisor);
  if (holdingsLeft === 0) throw nothingLeft(today, 'the corporate events');

  // Exit prices are taken in first, so that the order of the other events cannot change the level.
  const gains = adjustments.reduce((total, { gain }) => total + gain, 0);
  const opening = trace.step(
    'MV(t-1)',
    'Previous market value, with leavers at their exit prices',
    'Σ value',
    marketValue(basket.holdings) + gains,
  );
  let [value, divisor] = [opening, basket.divisor];
  for (const { event, absorbed } of causes) {
    const change: DivisorChange = {
      type: 'divisor',
      cause: event.type,
      id: event.id,
      position: event.position,
      before: divisor,
      after: (divisor * (value + absorbed)) / value,
    };
    today.indexChanges.push(change);
    [value, divisor] = [value + absorbed, change.after];
  }
  trace.step('Change', 'Change in market value by the corporate events', 'Σ change in value', value - opening);
  return trace.step('D(t)', 'Divisor', '{D(t-1)} × ({MV(t-1)} + {Change}) / {MV(t-1)}', divisor);
}

function nothingLeft({ day }: DayContext, cause: string): IndexStopped {
  return new IndexStopped(`no constituent is left after ${cause} of ${isoDate(day)}`);
}
