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
import { adjustedClose } from '../core/underlying-events';
import {
  adjustmentFactor,
  cappedTargetWeight,
  initialVariances,
  updateIndexVariance,
  updateVariances,
  type VariancePair,
  volatilityOf,
} from '../core/variance';
import { corrections } from './corrections';
import { type Parameters, parameters } from './parameters';
import { timeWeightedAveragePrice } from './twap';

interface State {
  readonly level: number;
  readonly units: number;
  readonly close: Reading;
  readonly variances: VariancePair;
  /** Absent on the base date, when the adjustment factor is 1 whatever the initial variance. */
  readonly indexVariance?: number;
  readonly rate?: Reading;
}

/** S&P 500 IQ: the weight is set from an intraday average, and traded at the close. */
export const intradayVolatilityControl: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: ({ underlying }) => [underlying], predatesTickers: true },
  data: {
    inputs: ({ parameters: { underlying, rate } }) => ({ prices: [underlying], rates: [rate], ticks: [underlying] }),
    readsFrom: fromPreviousDay,
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights: ({ level, units, close }) =>
      withCash({ id: close.series, weight: (units * close.value) / level, units, price: close.value }),
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: {
      kinds: ['weights'],
      apply: (_, state, change) => ({
        ...state,
        units: (exposureIn(change, state.close.series) * state.level) / state.close.value,
      }),
    },
    adopt(today, state) {
      const close = readPriceAnew(today, today.parameters.underlying, state.close);
      return close === state.close
        ? state
        : { ...state, close, units: (state.units * state.close.value) / close.value };
    },
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, underlying: idOf(given.underlying) }),
    inState: (state, renaming) => ({ ...state, close: renamedReading(state.close, renaming) }),
  },
  disclosure: {
    description: 'a holding of one underlying whose size is set during each day, to keep volatility near a target',
    subscriberFiles: 'single-asset',
    standIns: ({ emptyWindow }) =>
      emptyWindow === 'stop'
        ? []
        : ['On a day with no tick in its window, the close may stand in for the average price.'],
  },
  corrections,
  constituents: undefined,
  divisor: undefined,
  indicative: {
    level(today, previous, latest) {
      const state = opened(today, previous);
      const rate = readRate(today, today.parameters.rate, state.rate, previous.day);
      return levelAt(state, latest(state.close.series) ?? state.close.value, rate.value, today.day - previous.day);
    },
  },
};

function start(today: DayContext<Parameters>): State {
  const { trace, parameters } = today;
  const level = baseLevel(today);
  trace.step('I(t-1)', 'The base value stands for the previous level', '{Base}', level);
  const close = readPrice(today, parameters.underlying);
  const twap = timeWeightedAveragePrice(today, trace.input('P(t)', "The underlying's close", close));
  const variances = initialVariances(trace, parameters.initialVariance);
  return { level, close, variances, units: unitsHeld(today, { variances, twap, levelBefore: level }) };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters } = today;
  const state = opened(today, previous);
  const days = daysSince(today, previous);
  const levelBefore = trace.previous('I(t-1)', 'Previous level', state.level);
  trace.previous('n(t-1)', 'Previous units', state.units);
  const priceBefore = trace.input('P(t-1)', "The underlying's previous close", state.close);
  const close = readPrice(today, parameters.underlying, state.close);
  const price = trace.input('P(t)', "The underlying's close", close);
  const rate = readRate(today, parameters.rate, state.rate, previous.day);
  const ratePercent = trace.input('Rate(t-1)', "The previous index day's rate, in percent", rate);

  const level = trace.step(
    'I(t)',
    'Level',
    '{I(t-1)} + {n(t-1)} × ({P(t)} − {P(t-1)} × (1 + {Rate(t-1)} / 100 × {d} / 360))',
    levelAt(state, price, ratePercent, days),
  );

  const twap = timeWeightedAveragePrice(today, price);
  const scale = trace.parameter('Scale', 'Return scale', parameters.returnScale);
  const formula = '{Scale} × ({TWAP(t)} / {P(t-1)} − 1)';
  const dailyReturn = trace.step('r(t)', 'Scaled return to the window', formula, scale * (twap / priceBefore - 1));
  const variances = updateVariances(trace, state.variances, parameters, { returnSymbol: 'r(t)', dailyReturn });
  const units = unitsHeld(today, { variances, twap, levelBefore, indexVariance: state.indexVariance });

  const varianceBefore = state.indexVariance ?? parameters.initialVariance;
  const indexVariance = updateIndexVariance(trace, varianceBefore, parameters.vafDecay, level / levelBefore);
  return { level, units, close, variances, indexVariance, rate };
}

/** The previous close's state after the underlying's corporate events. The units keep their value. */
function opened(today: DayContext, { day, state }: Previous<State>): State {
  const { close, factor } = adjustedClose(today, state.close, day);
  return { ...state, close, units: state.units / factor };
}

function levelAt({ level, units, close }: State, price: number, ratePercent: number, days: number): number {
  return level + units * (price - close.value * (1 + ((ratePercent / 100) * days) / 360));
}

interface Signal {
  readonly variances: VariancePair;
  readonly twap: number;
  readonly levelBefore: number;
  readonly indexVariance?: number;
}

function unitsHeld({ trace, parameters }: DayContext<Parameters>, signal: Signal): number {
  const target = trace.parameter('Target', 'Volatility target', parameters.targetVolatility);
  const volatility = volatilityOf(trace, signal.variances);
  const factor =
    signal.indexVariance === undefined
      ? trace.parameter('VAF(t-1)', 'Initial volatility adjustment factor', 1)
      : adjustmentFactor(trace, target, signal.indexVariance);
  const weight = cappedTargetWeight(trace, { target, volatility, factor, cap: parameters.maxWeight }, 'w(t)');
  const units = (weight * signal.levelBefore) / signal.twap;
  return trace.step('n(t)', 'Units held from this close', '{w(t)} × {I(t-1)} / {TWAP(t)}', units);
}
