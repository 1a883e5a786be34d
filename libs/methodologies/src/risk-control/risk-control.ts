import { toDay } from '@plumbline/calendar';
import type { Decimal } from 'decimal.js';
import type { DayContext, Previous } from '../core/context';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import { exposureIn } from '../core/holdings-override';
import type { Methodology } from '../core/methodology';
import { readPrice } from '../core/readings';
import { renamedReading } from '../core/renames';
import { Exact, toPlaces } from '../core/rounding';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, daysSince, singleLevel, withCash } from '../core/single-asset';
import { adjustedClose } from '../core/underlying-events';
import { closeOn, closesBefore, factorOf, previousPrice, roundedPrice, scaled, tracedPrice } from './closes';
import { corrections } from './corrections';
import { exposureRatio, firstExposureRatio } from './exposure';
import { type Parameters, parameters } from './parameters';
import { type Close, closesNeeded } from './volatility';

const UNIT_PLACES = 8;

/** The rulebook rounds, so its figures are kept as decimal text. */
interface State {
  readonly level: string;
  readonly units: string;
  readonly exposureRatio: string;
  readonly reading: Reading;
  /** Newest first. */
  readonly closes: readonly Close[];
}

/** Nasdaq-100 Risk Control 40: units of one component, reset each day towards a target volatility. */
export const riskControl: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: ({ component }) => [component], predatesTickers: true },
  data: {
    inputs: ({ parameters: { component } }) => ({ prices: [component] }),
    readsFrom({ calendar, definition, parameters }, previous) {
      if (previous && fits(previous.state, parameters)) return previous.day;
      return calendar.previous(previous?.day ?? toDay(definition.baseDate), closesNeeded(parameters));
    },
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights({ level, units, reading }) {
      const price = roundedPrice(reading);
      const weight = price.times(units).div(level).toNumber();
      return withCash({ id: reading.series, weight, units: Number(units), price: price.toNumber() });
    },
  },
  overrides: {
    withLevel: (state, { decimals }, { value }) => ({ ...state, level: toPlaces(value, decimals) }),
    holdings: {
      kinds: ['weights'],
      apply(_, state, change) {
        const ratio = new Exact(exposureIn(change, state.reading.series));
        const units = ratio.times(state.level).div(roundedPrice(state.reading)).toDecimalPlaces(UNIT_PLACES);
        return { ...state, units: units.toString(), exposureRatio: ratio.toString() };
      },
    },
    adopt,
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, component: idOf(given.component) }),
    inState: (state, renaming) => ({ ...state, reading: renamedReading(state.reading, renaming) }),
  },
  disclosure: {
    description: "a holding of one underlying index whose size is set each day from that index's volatility",
    subscriberFiles: 'none',
    standIns: () => [],
  },
  corrections,
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function start(today: DayContext<Parameters>): State {
  const { trace, calendar, day, parameters, definition } = today;
  const { component } = parameters;
  const history = closesBefore(today);
  const firstRatio = firstExposureRatio(trace, parameters, history);
  const before = readPrice(today, component, undefined, calendar.previous(day));
  const { factor } = adjustedClose(today, before, calendar.previous(day));
  const priceBefore = previousPrice(today, before, factor);

  const level = new Exact(baseLevel(today));
  const units = trace.step(
    'U(t)',
    'Initial units',
    'round({Base} × {ER(t-1)} / {P(t-1)}, 8)',
    level.times(firstRatio).div(priceBefore).toDecimalPlaces(UNIT_PLACES),
  );
  const reading = readPrice(today, component);
  tracedPrice(today, 't', reading);
  return closeDay(
    today,
    { level: level.toDecimalPlaces(definition.decimals), units, reading },
    scaled(history, factor),
    firstRatio,
  );
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters, definition } = today;
  const { state } = previous;
  const days = daysSince(today, previous);
  const levelBefore = trace.previous('I(t-1)', 'Previous level', new Exact(state.level));
  const { close: held, factor } = adjustedClose(today, state.reading, previous.day);
  const unitsBefore = trace.previous('U(t-1)', 'Previous units', scaledUnits(state.units, factor));
  const ratioBefore = trace.previous('ER(t-1)', 'Previous exposure ratio', new Exact(state.exposureRatio));
  const priceBefore = previousPrice(today, state.reading, factor);
  const reading = readPrice(today, parameters.component, held);
  const price = tracedPrice(today, 't', reading);

  const units = hasHedgeDelay(today)
    ? trace.step('U(t)', 'Units, unchanged by the hedge delay', '{U(t-1)}', unitsBefore)
    : trace.step(
        'U(t)',
        'Units',
        'round({I(t-1)} × {ER(t-1)} / {P(t-1)}, 8)',
        levelBefore.times(ratioBefore).div(priceBefore).toDecimalPlaces(UNIT_PLACES),
      );

  const costRate = trace.parameter('CTC', 'Component trading cost', parameters.tradingCost);
  const financingRate = trace.parameter('FR', 'Financing rate', parameters.financingRate);
  const decrementRate = trace.parameter('AR', 'Decrement rate', parameters.decrementRate);
  const tradingCost = trace.step(
    'TC(t)',
    'Trading cost',
    'abs({U(t)} − {U(t-1)}) × {P(t)} × {CTC}',
    units.minus(unitsBefore).abs().times(price).times(costRate),
  );
  const fundingCost = trace.step(
    'FC(t)',
    'Funding cost',
    '{U(t-1)} × {P(t-1)} × {FR} × {d} / 360',
    unitsBefore.times(priceBefore).times(financingRate).times(days).div(360),
  );
  const adjustment = trace.step(
    'AF(t)',
    'Decrement adjustment',
    '−({I(t-1)} × {AR} × {d} / 360)',
    levelBefore.times(decrementRate).times(days).div(360).negated(),
  );
  const gain = unitsBefore.times(price.minus(priceBefore));
  const level = trace.step(
    'I(t)',
    'Level',
    `round({I(t-1)} + {U(t-1)} × ({P(t)} − {P(t-1)}) − {TC(t)} − {FC(t)} + {AF(t)}, ${definition.decimals})`,
    levelBefore.plus(gain).minus(tradingCost).minus(fundingCost).plus(adjustment).toDecimalPlaces(definition.decimals),
  );
  return closeDay(today, { level, units, reading }, scaled(state.closes, factor), ratioBefore);
}

function fits({ reading, closes }: State, parameters: Parameters): boolean {
  return reading.series === parameters.component && closes.length >= closesNeeded(parameters);
}

/** A longer window is filled from the facts. A new component is bought for what the old units are worth. */
function adopt(today: DayContext<Parameters>, state: State): State {
  const { parameters, day } = today;
  if (fits(state, parameters)) return state;
  const before = closesBefore(today);
  const history = scaled(before, factorOf(today, before[0], day));
  if (state.reading.series === parameters.component) {
    return { ...state, closes: [...state.closes, ...history.slice(state.closes.length - 1)] };
  }
  const reading = readPrice(today, parameters.component);
  const units = roundedPrice(state.reading).times(state.units).div(roundedPrice(reading)).toDecimalPlaces(UNIT_PLACES);
  return { ...state, reading, units: units.toString(), closes: [closeOn(day, reading), ...history] };
}

/** Moves the window on and evaluates the exposure ratio, which happens on a day of hedge delay too. */
function closeDay(
  { trace, parameters, day }: DayContext<Parameters>,
  { level, units, reading }: { level: Decimal; units: Decimal; reading: Reading },
  earlier: readonly Close[],
  ratioBefore: Decimal,
): State {
  const closes = [closeOn(day, reading), ...earlier.slice(0, closesNeeded(parameters) - 1)];
  const ratio = exposureRatio(trace, parameters, closes, ratioBefore);
  return { level: level.toString(), units: units.toString(), exposureRatio: ratio.toString(), reading, closes };
}

function hasHedgeDelay({ facts, parameters, day, trace }: DayContext<Parameters>): boolean {
  const delayed = facts
    .disruptions(parameters.component, day)
    .some(({ kind }) => kind === 'trading' || kind === 'exchange');
  if (delayed) trace.flag('hedge delay', `Trading in ${parameters.component} is disrupted, so the units stay.`);
  return delayed;
}

/** Not rounded again, so that the units keep their value exactly. */
function scaledUnits(units: string, factor: number): Decimal {
  return factor === 1 ? new Exact(units) : new Exact(units).div(factor);
}
