import { type Day, monthEnd, toDay } from '@plumbline/calendar';
import type { DayContext, IndexContext, Previous } from '../core/context';
import { HOLDINGS_OVERRIDE_KINDS } from '../core/holdings-override';
import type { Methodology } from '../core/methodology';
import { renamedItems } from '../core/renames';
import { OPEN_DAYS } from '../core/schedule';
import { basketWeights, indicativeLevel } from '../divisor/basket';
import { ExchangeRates } from '../divisor/currency';
import {
  adoptEquityIndex,
  advanceEquityIndex,
  type EquityIndex,
  firstEquityIndex,
  inclusionReasonsIn,
  renamedEquityIndex,
  seriesHeldBy,
  withNextUpdate,
} from '../divisor/equity-index';
import { withHoldingsOverride } from '../divisor/holdings-override';
import { equityInputs } from '../divisor/inputs';
import { isReferenceMovedInto, updateOf, updatesIn } from '../divisor/key-dates';
import { faultInNewTickers, returnLevels, tickerList, withReturnLevel } from '../divisor/return-types';
import { mayBeInScope } from '../divisor/scope';
import { corrections } from './corrections';
import { lastMonthEnd, type ReturnHistory, rolledForward } from './monthly-returns';
import { type Parameters, parameters } from './parameters';
import { rebalance } from './rebalance';

interface State extends EquityIndex {
  readonly history: ReturnHistory;
}

/** Invesco UK Broad Low Volatility: capitalisation tilted by a low-volatility score, within stock and sector limits. */
export const factorTilt: Methodology<Parameters, State> = {
  definition: {
    parameters,
    faultIn: () => undefined,
    isFamily: false,
    parents: () => [],
    faultInAmendment: ({ parameters: { tickers } }, before) => faultInNewTickers(tickers, before.parameters.tickers),
    tickers: ({ parameters: { tickers } }) => tickerList(tickers),
  },
  data: {
    inputs(context) {
      const { equities } = context.facts;
      return equityInputs(
        context,
        equities.ids.filter((id) => equities.of(id).some((row) => mayBeInScope(context, row))),
      );
    },
    readsFrom,
  },
  schedule: { ...OPEN_DAYS, keyDates: updatesIn },
  calculation: {
    start,
    step,
    levels: (state, { parameters: { tickers } }) => returnLevels(state, tickers),
    weights: ({ basket }) => basketWeights(basket.holdings),
  },
  overrides: {
    withLevel: (state, { parameters: { tickers } }, level) => withReturnLevel(state, tickers, level),
    holdings: {
      kinds: HOLDINGS_OVERRIDE_KINDS,
      apply: (today, state, change) => ({
        ...state,
        ...withHoldingsOverride(today, state, change, new ExchangeRates(today, state.rates)),
      }),
    },
    adopt: adoptEquityIndex,
  },
  renames: {
    inParameters: (given) => given,
    inState: (state, renaming) => ({
      ...renamedEquityIndex(state, renaming),
      history: { ...state.history, windows: renamedItems(state.history.windows, renaming) },
    }),
  },
  disclosure: {
    description: 'the value of a basket of shares whose weights are tilted by their past volatility',
    subscriberFiles: 'equity',
    standIns: () => [],
  },
  corrections,
  constituents: {
    recordKinds: ['equities', 'corporate-events'],
    canHold: (facts, id) => facts.equities.of(id).length > 0,
    heldSeries: (state) => seriesHeldBy(state, state.history.windows),
    inclusionReasons: (state, _, { id }) => inclusionReasonsIn(state, id),
  },
  divisor: { treatment: 'keep-value', basket: ({ basket }) => basket },
  indicative: {
    level: (today, { day, state }, latest) =>
      indicativeLevel(today, { day, state: state.basket }, 'keep-value', latest),
  },
};

/** A rebalance may meet a security whose whole window is unread. A month end reads only its month. */
function readsFrom(context: IndexContext<Parameters>, previous: Previous<State> | undefined, through: Day): Day {
  const windowStart = (day: Day): Day => monthEnd(lastMonthEnd(day), -context.parameters.lookbackMonths);
  if (!previous) return windowStart(toDay(context.definition.baseDate));
  const { day, state } = previous;
  if (isReferenceMovedInto(context, day, through)) return windowStart(day);
  for (let month = monthEnd(state.decidedThrough, 1); monthEnd(month, -2) < through; month = monthEnd(month, 1)) {
    const update = updateOf(context, month);
    if (update?.kind === 'rebalance' && update.reference <= through) return windowStart(day);
  }
  return lastMonthEnd(through) > state.history.monthEnd ? state.history.monthEnd : day;
}

function start(today: DayContext<Parameters>): State {
  const rates = new ExchangeRates(today);
  const selected = rebalance(today, rates, today.definition.baseValue);
  return { ...firstEquityIndex(today, selected, rates), history: selected.history };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const rates = new ExchangeRates(today, previous.state.rates);
  const closed = advanceEquityIndex(today, previous, rates);
  const history = rolledForward(today, closed.history);
  const { state, selected } = withNextUpdate(today, previous.day, closed, (value) =>
    rebalance(today, rates, value, history),
  );
  return { ...state, history: selected?.history ?? history, rates: rates.readings };
}
