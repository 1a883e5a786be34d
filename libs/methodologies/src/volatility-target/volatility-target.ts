import type { DayContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import { exposureIn } from '../core/holdings-override';
import type { Methodology } from '../core/methodology';
import { readPrice, readPriceAnew, readRate } from '../core/readings';
import { renamedReading } from '../core/renames';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, daysSince, singleLevel, withCash, withSingleLevel } from '../core/single-asset';
import type { Trace } from '../core/trace';
import { adjustedClose } from '../core/underlying-events';
import { cappedTargetWeight, updateIndexVariance } from '../core/variance';
import { corrections } from './corrections';
import { estimateFactor, estimateVolatility, standInsOf, type VolatilityEstimate } from './estimates';
import { type Parameters, parameters } from './parameters';

interface State {
  readonly level: number;
  readonly weight: number;
  readonly close: Reading;
  readonly funding: Reading;
  readonly volatility: VolatilityEstimate;
  readonly indexVariance: number;
  readonly rate?: Reading;
  readonly suppliedFactor?: Reading;
}

/** Invesco QQQ 15: a leveraged excess return over a funding index, less costs, plus a share of the overnight rate. */
export const volatilityTarget: Methodology<Parameters, State> = {
  definition: {
    ...singleTicker(parameters),
    parents: ({ underlying, funding }) => [underlying, funding],
    predatesTickers: true,
  },
  data: {
    inputs: ({ parameters: { underlying, funding, rate, volatility, vaf } }) => ({
      prices: [underlying, funding],
      rates: [rate, ...[volatility, vaf].flatMap((source) => ('series' in source ? [source.series] : []))],
    }),
    readsFrom: fromPreviousDay,
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights: ({ level, weight, close }) =>
      withCash({ id: close.series, weight, units: (weight * level) / close.value, price: close.value }),
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: {
      kinds: ['weights'],
      apply: (_, state, change) => ({ ...state, weight: exposureIn(change, state.close.series) }),
    },
    adopt(today, state) {
      // A stand-in that takes over from a supplied estimate starts from that estimate.
      const { value, variances = { long: value ** 2, short: value ** 2 } } = state.volatility;
      return {
        ...state,
        close: readPriceAnew(today, today.parameters.underlying, state.close),
        funding: readPriceAnew(today, today.parameters.funding, state.funding),
        volatility: { ...state.volatility, variances },
      };
    },
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, underlying: idOf(given.underlying), funding: idOf(given.funding) }),
    inState: (state, renaming) => ({
      ...state,
      close: renamedReading(state.close, renaming),
      funding: renamedReading(state.funding, renaming),
    }),
  },
  disclosure: {
    description: 'a holding of one underlying whose size is set each day, to keep volatility near a target',
    subscriberFiles: 'none',
    standIns: standInsOf,
  },
  corrections,
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function start(today: DayContext<Parameters>): State {
  const { trace, parameters } = today;
  const close = readPrice(today, parameters.underlying);
  const funding = readPrice(today, parameters.funding);
  trace.input('P(t)', "The underlying's close", close);
  trace.input('F(t)', "The funding index's close", funding);

  const target = trace.parameter('Target', 'Target volatility', parameters.targetVolatility);
  const volatility = estimateVolatility(today);
  const factor = trace.parameter('VAF(t-1)', 'No adjustment factor on the base date', 1);
  const cap = parameters.maxLeverage;
  const weight = cappedTargetWeight(trace, { target, volatility: volatility.value, factor, cap }, 'W(t)');
  return { level: baseLevel(today), weight, close, funding, volatility, indexVariance: target ** 2 };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters } = today;
  const { state } = previous;
  const days = daysSince(today, previous);
  const levelBefore = trace.previous('I(t-1)', 'Previous level', state.level);
  const weightBefore = trace.previous('W(t-1)', 'Previous adjusted weight', state.weight);

  const { close: closeBefore } = adjustedClose(today, state.close, previous.day);
  const { close: fundingBefore } = adjustedClose(today, state.funding, previous.day);
  const close = readPrice(today, parameters.underlying, closeBefore);
  const funding = readPrice(today, parameters.funding, fundingBefore);
  const dailyReturn = simpleReturn(trace, { symbol: 'r(t)', price: 'P', owner: 'The underlying' }, closeBefore, close);
  const fundingNames = { symbol: 'f(t)', price: 'F', owner: 'The funding index' };
  const fundingReturn = simpleReturn(trace, fundingNames, fundingBefore, funding);

  const target = trace.parameter('Target', 'Target volatility', parameters.targetVolatility);
  const volatility = estimateVolatility(today, { estimate: state.volatility, dailyReturn });
  const { indexVariance: varianceBefore, suppliedFactor: supplied } = state;
  const factor = estimateFactor(today, { day: previous.day, indexVariance: varianceBefore, supplied });
  const signal = { target, volatility: volatility.value, factor: factor.value, cap: parameters.maxLeverage };
  const weight = adjustedWeight(today, cappedTargetWeight(trace, signal, 'Capped(t)'), weightBefore);
  const turnover = trace.step('Turnover', 'Turnover', 'abs({W(t)} − {W(t-1)})', Math.abs(weight - weightBefore));

  const rate = readRate(today, parameters.rate, state.rate);
  const ratePercent = trace.input('RFR(t)', 'The rate, in percent', rate);
  const share = trace.parameter('Share', 'Share of the rate', parameters.rateShare);
  const alpha = trace.step('Alpha(t)', 'Alpha', '{RFR(t)} / 100 × {Share}', (ratePercent / 100) * share);
  const cost = trace.parameter('tcost', 'Trading cost', parameters.tradingCost);
  const fee = trace.parameter('Fee', 'Fee a year', parameters.fee);
  const level = trace.step(
    'I(t)',
    'Level',
    '{I(t-1)} × (1 + {W(t-1)} × ({r(t)} − {f(t)}) − {Turnover} × {tcost} − {Fee} / 360 × {d} + {Alpha(t)} / 360 × {d})',
    levelBefore *
      (1 + weightBefore * (dailyReturn - fundingReturn) - turnover * cost - (fee / 360) * days + (alpha / 360) * days),
  );

  const indexVariance =
    'decay' in parameters.vaf
      ? updateIndexVariance(trace, varianceBefore, parameters.vaf.decay, level / levelBefore)
      : varianceBefore;
  return { level, weight, close, funding, volatility, indexVariance, rate, suppliedFactor: factor.supplied };
}

function adjustedWeight({ trace, parameters }: DayContext<Parameters>, capped: number, before: number): number {
  const highest = before + trace.parameter('MaxUp', 'Maximum increase in a day', parameters.maxIncrease);
  const lowest = before - trace.parameter('MaxDown', 'Maximum decrease in a day', parameters.maxDecrease);
  trace.limit('Maximum increase', highest, capped > highest);
  trace.limit('Maximum decrease', lowest, capped < lowest);
  return trace.step(
    'W(t)',
    'Adjusted weight',
    'max({W(t-1)} − {MaxDown}, min({W(t-1)} + {MaxUp}, {Capped(t)}))',
    Math.max(lowest, Math.min(highest, capped)),
  );
}

function simpleReturn(
  trace: Trace,
  { symbol, price, owner }: Readonly<Record<'symbol' | 'price' | 'owner', string>>,
  before: Reading,
  now: Reading,
): number {
  const from = trace.input(`${price}(t-1)`, `${owner}'s previous close`, before);
  const to = trace.input(`${price}(t)`, `${owner}'s close`, now);
  return trace.step(symbol, `${owner}'s return`, `{${price}(t)} / {${price}(t-1)} − 1`, to / from - 1);
}
