import { type Day, dayOf, monthEnd, toDay } from '@plumbline/calendar';
import type { DayContext, IndexContext, Previous } from '../core/context';
import type { Reading } from '../core/facts';
import { HOLDINGS_OVERRIDE_KINDS } from '../core/holdings-override';
import { movedDay } from '../core/key-date-moves';
import type { Methodology } from '../core/methodology';
import { renamedHoldings, renamedItems } from '../core/renames';
import { OPEN_DAYS } from '../core/schedule';
import { advanceBasket, basketAtLevel, basketWeights, firstBasket, indicativeLevel } from '../divisor/basket';
import { changesBy, changesOf, changesWithRenames } from '../divisor/changes';
import { ExchangeRates } from '../divisor/currency';
import { type Holding, withShares } from '../divisor/holding';
import { equityInputs } from '../divisor/inputs';
import { withUnitsReadAnew } from '../divisor/requote';
import { reinvest, type Reinvested } from '../divisor/total-return';
import { corrections } from './corrections';
import { withHoldingsOverride } from './holdings-override';
import { isReferenceMovedInto, scheduleOf, updateDueOn, updateOf } from './key-dates';
import { lastMonthEnd, type ReturnHistory, rolledForward } from './monthly-returns';
import { type Parameters, parameters } from './parameters';
import { mayBeInScope } from './universe';
import {
  type Composition,
  decideMaintenance,
  decideRebalance,
  followed,
  type Pending,
  renamedUpdate,
  takeEffect,
} from './updates';

interface State extends Composition, Reinvested {
  readonly rates: readonly Reading[];
  readonly history: ReturnHistory;
  readonly pending: readonly Pending[];
  /** The end of the last month whose update has been decided, or was due before the base date. */
  readonly decidedThrough: Day;
}

/** Invesco UK Broad Low Volatility: capitalisation tilted by a low-volatility score, within stock and sector limits. */
export const factorTilt: Methodology<Parameters, State> = {
  definition: {
    parameters,
    faultIn: () => undefined,
    isFamily: false,
    parents: () => [],
    faultInAmendment({ parameters: { tickers } }, { parameters: { tickers: before } }) {
      const moved = (['price', 'total', 'net'] as const).find(
        (type) => before[type] !== undefined && before[type] !== tickers[type],
      );
      return moved && { path: ['parameters', 'tickers', moved], problem: 'must stay as it is' };
    },
    tickers: ({ parameters: { tickers } }) =>
      [tickers.price, tickers.total, tickers.net].filter((ticker) => ticker !== undefined),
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
  schedule: {
    ...OPEN_DAYS,
    keyDates: (context, year) =>
      Array.from({ length: 12 }, (_, months) => updateOf(context, monthEnd(dayOf(year, 1, 1), months)) ?? []).flat(),
  },
  calculation: {
    start,
    step,
    levels({ basket, total, net }, { parameters: { tickers } }) {
      const all = [
        [tickers.price, basket.level],
        [tickers.total, total],
        [tickers.net, net],
      ] as const;
      return all.flatMap(([ticker, value]) => (ticker ? [{ ticker, value }] : []));
    },
    weights: ({ basket }) => basketWeights(basket.holdings),
  },
  overrides: {
    withLevel(state, { parameters: { tickers } }, { ticker, value }) {
      if (ticker === tickers.price) return { ...state, basket: basketAtLevel(state.basket, value) };
      return ticker === tickers.total ? { ...state, total: value } : { ...state, net: value };
    },
    holdings: {
      kinds: HOLDINGS_OVERRIDE_KINDS,
      apply: (today, state, change) => ({
        ...state,
        ...withHoldingsOverride(today, state, change, new ExchangeRates(today, state.rates)),
      }),
    },
    adopt,
  },
  renames: {
    inParameters: (given) => given,
    inState: (state, renaming) => ({
      ...state,
      basket: { ...state.basket, holdings: renamedHoldings(state.basket.holdings, renaming) },
      changes: changesWithRenames(state.changes, state.basket.holdings, renaming),
      history: { ...state.history, windows: renamedItems(state.history.windows, renaming) },
      pending: state.pending.map((update) => renamedUpdate(update, renaming)),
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
    // A security that has been held must stay priced, even if a correction has since taken it out of scope.
    heldSeries: ({ basket, pending, history, rates }) => [
      ...[
        basket.holdings,
        history.windows,
        ...pending.map((update) => ('holdings' in update ? update.holdings : [])),
      ].flatMap((list) => list.map(({ id }) => id)),
      ...rates.map(({ series }) => series),
    ],
    inclusionReasons: ({ selectedOn, changes, pending }, _, { id }) => ({
      reviewedOn: [selectedOn, ...pending.filter((update) => 'holdings' in update).map(({ reference }) => reference)],
      reasons: changesOf(id, changes),
    }),
  },
  divisor: { treatment: 'keep-value', basket: ({ basket }) => basket },
  indicative: {
    level: (today, { day, state }, latest) =>
      indicativeLevel(today, { day, state: state.basket }, 'keep-value', latest),
  },
};

/** A holding whose quote unit is now read otherwise keeps its value, until the next rebalance weighs it anew. */
function adopt(today: DayContext<Parameters>, state: State, before: IndexContext<Parameters>): State {
  const rates = new ExchangeRates(today, state.rates);
  const readAnew = (held: readonly Holding[]): Holding[] =>
    withUnitsReadAnew(today, before, held, rates).map((holding, at) => {
      const { fx = holding.fx } = held[at] ?? {};
      return fx === holding.fx ? holding : withShares(holding, (holding.shares * fx) / holding.fx);
    });
  return {
    ...state,
    basket: { ...state.basket, holdings: readAnew(state.basket.holdings) },
    pending: state.pending.map((update) =>
      'members' in update ? update : { ...update, holdings: readAnew(update.holdings) },
    ),
  };
}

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

/** The first rebalance has the base date as both its reference and its effective date. */
function start(today: DayContext<Parameters>): State {
  const { day, definition } = today;
  const rates = new ExchangeRates(today);
  const { holdings, history } = decideRebalance(today, { kind: 'rebalance', reference: day, effective: day }, rates);
  today.indexChanges.push({ type: 'effective', ticker: definition.id, reference: day });
  const basket = firstBasket(today, holdings);
  const isNextMonthPast = (updateOf(today, monthEnd(day, 1))?.reference ?? Infinity) <= day;
  const decidedThrough = monthEnd(day, isNextMonthPast ? 1 : 0);
  return {
    basket,
    selectedOn: day,
    changes: [],
    total: basket.level,
    net: basket.level,
    rates: rates.readings,
    history,
    pending: [],
    decidedThrough,
  };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const { state } = previous;
  const rates = new ExchangeRates(today, state.rates);
  const { basket, adjustments } = advanceBasket(today, { day: previous.day, state: state.basket }, 'keep-value', rates);
  const { withholdingTax, taxSpecialDividends = false } = today.parameters;
  const reinvested = reinvest(today.trace, state, {
    levelBefore: state.basket.level,
    basket,
    adjustments,
    rates,
    withholdingTax,
    taxSpecialDividends,
  });

  let composition: Composition = {
    basket,
    selectedOn: state.selectedOn,
    changes: [...state.changes, ...changesBy(adjustments)],
  };
  const pending: Pending[] = [];
  for (const update of state.pending.map((each) => followed(today, previous.day, each, rates))) {
    const effective = movedDay(today.facts.keyDateMoves, 'effective', scheduleOf(today, update.month).effective);
    if (today.day < effective) pending.push(update);
    else composition = takeEffect(today, composition, update);
  }
  const next = { ...state, ...composition, ...reinvested, pending, history: rolledForward(today, state.history) };
  return { ...withNextUpdate(today, previous.day, next, rates), rates: rates.readings };
}

function withNextUpdate(today: DayContext<Parameters>, previousDay: Day, state: State, rates: ExchangeRates): State {
  const due = updateDueOn(today, { previousDay, day: today.day, decidedThrough: state.decidedThrough });
  if (!due || state.basket.level === 0) return state;

  const { month, dates } = due;
  const decided = { ...dates, reference: today.day };
  const waiting = (update: Pending): State => ({
    ...state,
    decidedThrough: month,
    pending: [...state.pending, update],
  });
  if (dates.kind === 'maintenance')
    return waiting({ month, reference: today.day, members: decideMaintenance(today, decided, state.basket) });
  const { holdings, history } = decideRebalance(today, decided, rates, state);
  return { ...waiting({ month, reference: today.day, holdings, changes: [] }), history };
}
