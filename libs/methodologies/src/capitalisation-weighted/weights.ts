import { isoDate } from '@plumbline/calendar';
import { counted } from '@plumbline/refusal';
import { scaleUnderLimits, WEIGHT_TOLERANCE, weightAt } from '../core/capping';
import type { DayContext } from '../core/context';
import type { Target } from '../core/index-changes';
import { IndexStopped } from '../core/index-stopped';
import { tracePriceRule } from '../core/readings';
import type { ExchangeRates } from '../divisor/currency';
import { type Holding, newHolding, valueOf, withValue } from '../divisor/holding';
import { pricedMembers, traceScope } from '../divisor/scope';
import { floatAdjustedShares } from '../divisor/shares-in-issue';
import type { Selection } from '../divisor/updates';
import type { Parameters } from './parameters';

/** The work of a reference date: every member with a price that day, at its weight. The holdings are worth `value`. */
export function rebalance(today: DayContext<Parameters>, rates: ExchangeRates, value: number): Selection {
  const focused = traceScope(today);
  if (focused) tracePriceRule(today, focused.id);
  const { priced, unpriced } = pricedMembers(today);
  const weighed = weigh(
    today,
    priced.map((row) => newHolding(today, row.id, floatAdjustedShares(today, row), rates)),
  );
  return {
    targets: targetsOf(weighed),
    holdings: weighed.map(({ holding, weight }) => withValue(holding, weight * value)),
    unpriced,
  };
}

export interface Weighed {
  readonly holding: Holding;
  readonly weight: number;
}

export function targetsOf(weighed: readonly Weighed[]): Target[] {
  return weighed.map(({ holding: { id }, weight }) => ({ id, weight }));
}

/** Each holding has its float-adjusted shares. What is over `maxWeight` goes pro rata to the others, until all hold. */
export function weigh({ parameters, trace, day }: DayContext<Parameters>, members: readonly Holding[]): Weighed[] {
  const { weighting, maxWeight: limit = 1 } = parameters;
  const stocks = members
    .map((holding) => ({ holding, size: weighting === 'equal' ? 1 : valueOf(holding), limit }))
    .filter(({ size }) => size > 0);
  if (stocks.length === 0) {
    throw new IndexStopped(
      `the universe is empty: no member that the index takes has shares in issue and a price on ${isoDate(day)}`,
    );
  }
  if (stocks.length * limit < 1 - WEIGHT_TOLERANCE) {
    throw new IndexStopped(
      `the stock limit cannot hold on ${isoDate(day)}: under a maxWeight of ${limit}, ` +
        `the ${counted(stocks.length, 'member')} can weigh only ${(stocks.length * limit).toFixed(4)} in all`,
    );
  }
  const scale = scaleUnderLimits(stocks, 1);
  if (limit < 1)
    trace.limit(
      'Maximum weight',
      limit,
      stocks.some(({ size }) => scale * size > limit),
    );
  return stocks.map((stock) => {
    const { holding, size } = stock;
    const weight = weightAt(scale, stock);
    const setBy = (): string =>
      scale * size > limit
        ? 'maxWeight'
        : weighting === 'equal'
          ? 'equal weighting'
          : `its float-adjusted capitalisation of ${size}`;
    trace.rule(holding.id, 'Target weight', undefined, () => `${weight}, set by ${setBy()}`);
    return { holding, weight };
  });
}
