import { type Day, toDay } from '@plumbline/calendar';
import type { DayContext, IndexContext, Previous } from '../core/context';
import { singleTicker } from '../core/definition-rules';
import type { Reading } from '../core/facts';
import { exposureIn } from '../core/holdings-override';
import type { Methodology } from '../core/methodology';
import { readPrice, readPriceAnew, readUnderlying } from '../core/readings';
import { renamedReading } from '../core/renames';
import { DAILY_REBALANCE } from '../core/schedule';
import { baseLevel, growthOf, holdingOf, singleLevel, withCash, withSingleLevel } from '../core/single-asset';
import { adjustedClose } from '../core/underlying-events';
import { cashReturn, earliestFixing } from './cash';
import { type Parameters, parameters } from './parameters';
import { logReturn, returnsFromHistory, returnsNeeded, targetedExposure } from './volatility';

interface State {
  readonly level: number;
  /** k, for the next index day. */
  readonly exposure: number;
  readonly close: Reading;
  /** Daily log returns, newest first. A fixed exposure keeps none. */
  readonly returns: readonly number[];
  readonly fixing?: Reading;
}

/** A multiple of an underlying's daily return, with cash: leveraged, inverse, excess return and risk control indexes. */
export const exposure: Methodology<Parameters, State> = {
  definition: { ...singleTicker(parameters), parents: ({ underlying }) => [underlying], firstRevision: 2 },
  data: {
    inputs: ({ parameters: { underlying, cash } }) => ({ prices: [underlying], rates: cash ? [cash.rate] : [] }),
    readsFrom,
  },
  schedule: DAILY_REBALANCE,
  calculation: {
    start,
    step,
    levels: singleLevel,
    weights: (state) => withCash(holdingOf(state.level, state.exposure, state.close)),
  },
  overrides: {
    withLevel: withSingleLevel,
    holdings: {
      kinds: ['weights'],
      apply: (_, state, change) => ({ ...state, exposure: exposureIn(change, state.close.series) }),
    },
    adopt,
  },
  renames: {
    inParameters: (given, idOf) => ({ ...given, underlying: idOf(given.underlying) }),
    inState: (state, renaming) => ({ ...state, close: renamedReading(state.close, renaming) }),
  },
  disclosure: {
    description:
      "a multiple of one underlying's daily return, which is fixed or set from its volatility, with any interest on cash",
    subscriberFiles: 'single-asset',
    standIns: () => [],
  },
  corrections: {},
  constituents: undefined,
  divisor: undefined,
  indicative: undefined,
};

function start(today: DayContext<Parameters>): State {
  const close = readPrice(today, today.parameters.underlying);
  today.trace.input('U(t)', "The underlying's close", close);
  const returns = returnsFromHistory(today, close);
  return { level: baseLevel(today), exposure: nextExposure(today, returns), close, returns };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { trace, parameters } = today;
  const { state } = previous;
  const levelBefore = trace.previous('I(t-1)', 'Previous level', state.level);
  const k = trace.previous('k(t-1)', 'Exposure from the previous close', state.exposure);
  const { close: held } = adjustedClose(today, state.close, previous.day);
  trace.input('U(t-1)', "The underlying's previous close", held);
  const close = readUnderlying(today, parameters.underlying, held);
  trace.input('U(t)', "The underlying's close", close);
  const growth = growthOf(held, close);
  const move = trace.step(
    'R(t)',
    "The underlying's return",
    held.value === 0 ? '0' : '{U(t)} / {U(t-1)} − 1',
    growth - 1,
  );

  const cash = parameters.cash && cashReturn(today, parameters.cash, previous);
  const level = trace.step(
    'I(t)',
    'Level',
    `{I(t-1)} × (1 + {k(t-1)} × {R(t)}${cash ? ' + {Cash(t)}' : ''})`,
    levelBefore * (1 + k * move + (cash?.earned ?? 0)),
  );
  const returns = [logReturn(growth), ...state.returns].slice(0, returnsNeeded(parameters));
  return { level, exposure: nextExposure(today, returns), close, returns, ...(cash && { fixing: cash.fixing }) };
}

function nextExposure(
  { trace, parameters: { exposure: rule } }: DayContext<Parameters>,
  returns: readonly number[],
): number {
  return typeof rule === 'number'
    ? trace.parameter('k(t)', 'Exposure from this close', rule)
    : targetedExposure(trace, rule, returns);
}

/** A new rule of exposure, or a new underlying, sets the exposure of the version's first day. */
function adopt(today: DayContext<Parameters>, state: State, before: IndexContext<Parameters>): State {
  const close = readPriceAnew(today, today.parameters.underlying, state.close);
  const returns = hasHistory(state, today.parameters) ? state.returns : returnsFromHistory(today, close);
  const isSameRule = close === state.close && ruleOf(today.parameters) === ruleOf(before.parameters);
  return { ...state, close, returns, exposure: isSameRule ? state.exposure : nextExposure(today, returns) };
}

function ruleOf({ exposure: rule }: Parameters): string {
  return String(typeof rule === 'number' ? rule : [rule.targetVolatility, rule.max, rule.lag, rule.windows]);
}

function hasHistory({ close, returns }: State, given: Parameters): boolean {
  return close.series === given.underlying && returns.length >= returnsNeeded(given);
}

function readsFrom(
  { calendar, definition, parameters: given }: IndexContext<Parameters>,
  previous: Previous<State> | undefined,
): Day {
  const day = previous?.day ?? toDay(definition.baseDate);
  const closes = previous && hasHistory(previous.state, given) ? day : calendar.previous(day, returnsNeeded(given));
  return given.cash?.lag ? Math.min(closes, earliestFixing(given.cash, day)) : closes;
}
