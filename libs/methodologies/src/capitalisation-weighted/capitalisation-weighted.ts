import type { DayContext, IndexContext, Previous } from '../core/context';
import { fromPreviousDay } from '../core/data-requirements';
import type { Definition, DefinitionFault } from '../core/definition';
import { HOLDINGS_OVERRIDE_KINDS } from '../core/holdings-override';
import type { Methodology } from '../core/methodology';
import { renamedItems } from '../core/renames';
import { OPEN_DAYS } from '../core/schedule';
import { basketWeights, indicativeLevel, withHoldings } from '../divisor/basket';
import { changesByDecision } from '../divisor/changes';
import { ExchangeRates } from '../divisor/currency';
import type { Basket } from '../divisor/divisor-method';
import {
  adoptEquityIndex,
  advanceEquityIndex,
  firstEquityIndex,
  inclusionReasonsIn,
  renamedEquityIndex,
  seriesHeldBy,
  withNextUpdate,
} from '../divisor/equity-index';
import { checkCarried, marketValue } from '../divisor/holding';
import { withHoldingsOverride } from '../divisor/holdings-override';
import { equityInputs } from '../divisor/inputs';
import { updatesIn } from '../divisor/key-dates';
import { faultInNewTickers, returnLevels, tickerList, withReturnLevel } from '../divisor/return-types';
import { mayBeInScope } from '../divisor/scope';
import { allMembers, type State, withRowsInEffect } from './continuous';
import { isContinuous, type Parameters, parameters, tickersIn, withMonths } from './parameters';
import { rebalance } from './weights';

/** The divisor method over the members of the equities file, weighted by float-adjusted market value or equally. */
export const capitalisationWeighted: Methodology<Parameters, State> = {
  definition: {
    parameters,
    faultIn: () => undefined,
    faultInAmendment,
    tickers: (definition) => tickerList(tickersIn(definition)),
    isFamily: false,
    parents: () => [],
    firstRevision: 2,
  },
  data: {
    inputs(context) {
      const { equities } = context.facts;
      const mayBeHeld = (id: string): boolean =>
        equities.of(id).some((row) => row.member && mayBeInScope(context, row));
      return equityInputs(context, equities.ids.filter(mayBeHeld));
    },
    readsFrom: fromPreviousDay,
  },
  schedule: { ...OPEN_DAYS, keyDates: (context, year) => updatesIn(withMonths(context), year) },
  calculation: {
    start,
    step,
    levels: (state, definition) => returnLevels(state, tickersIn(definition)),
    weights: ({ basket }) => basketWeights(basket.holdings),
  },
  overrides: {
    withLevel: (state, definition, level) => withReturnLevel(state, tickersIn(definition), level),
    holdings: {
      kinds: HOLDINGS_OVERRIDE_KINDS,
      // Later rows set index shares one by one, so the others must stay on the same scale.
      apply: (today, state, change) => ({
        ...state,
        ...withHoldingsOverride(today, state, change, new ExchangeRates(today, state.rates), isContinuous(today)),
      }),
    },
    adopt,
  },
  renames: {
    inParameters: (given) => given,
    inState: (state, renaming) => ({
      ...renamedEquityIndex(state, renaming),
      deferred: renamedItems(state.deferred, renaming),
    }),
  },
  disclosure: {
    description: 'the value of the shares in a market, weighted by their float-adjusted market value or equally',
    subscriberFiles: 'equity',
    standIns: () => [],
  },
  corrections: {},
  constituents: {
    recordKinds: ['equities', 'corporate-events'],
    canHold: (facts, id) => facts.equities.of(id).length > 0,
    heldSeries: (state) => seriesHeldBy(state, state.deferred),
    inclusionReasons: (state, _, { id }) => inclusionReasonsIn(state, id),
  },
  divisor: {
    treatment: 'keep-value',
    basket: ({ basket }) => basket,
    opening: (today, previous) => openingBasket(today as DayContext<Parameters>, previous),
  },
  indicative: {
    level: (today, previous, latest) =>
      indicativeLevel(today, { day: previous.day, state: openingBasket(today, previous) }, 'keep-value', latest),
  },
};

function start(today: DayContext<Parameters>): State {
  const rates = new ExchangeRates(today);
  const { baseValue } = today.definition;
  const selected = isContinuous(today)
    ? allMembers(today, rates, baseValue)
    : { ...rebalance(today, rates, baseValue), deferred: [] };
  return { ...firstEquityIndex(withMonths(today), selected, rates), deferred: selected.deferred };
}

function step(today: DayContext<Parameters>, previous: Previous<State>): State {
  const opening = opened(today, previous);
  const rates = new ExchangeRates(today, opening.rates);
  const closed = advanceEquityIndex(today, { day: previous.day, state: opening }, rates);
  const { state } = withNextUpdate(withMonths(today), previous.day, closed, (value) => rebalance(today, rates, value));
  return { ...state, rates: rates.readings };
}

function opened(today: DayContext<Parameters>, previous: Previous<State>): State {
  return isContinuous(today) ? withRowsInEffect(today, previous) : previous.state;
}

function openingBasket(today: DayContext<Parameters>, previous: Previous<State>): Basket {
  return opened(today, previous).basket;
}

/** With scheduled updates, new rules wait for the next rebalance. A continuous index has none, so they apply at once. */
function adopt(today: DayContext<Parameters>, held: State, before: IndexContext<Parameters>): State {
  const state = adoptEquityIndex(today, held, before);
  if (!isContinuous(today) || selectionRulesOf(today) === selectionRulesOf(before)) return state;
  const rates = new ExchangeRates(today, state.rates);
  const { holdings, deferred } = allMembers(today, rates, marketValue(state.basket.holdings));
  checkCarried(today, holdings);
  return {
    ...state,
    basket: withHoldings(today, state.basket, holdings, 'decision'),
    changes: [...state.changes, ...changesByDecision(today.day, state.basket.holdings, holdings)],
    rates: rates.readings,
    deferred,
  };
}

function selectionRulesOf({ parameters: given }: IndexContext<Parameters>): string {
  const { weighting, countries, otherCountries, sizes, otherSizes, sectors } = given;
  return JSON.stringify([
    weighting,
    ...[countries, otherCountries, sizes, otherSizes, sectors].map((list) => list?.toSorted()),
  ]);
}

function faultInAmendment(
  definition: Definition<Parameters>,
  before: Definition<Parameters>,
): DefinitionFault | undefined {
  // A pro-forma that is waiting could never take effect.
  if (isContinuous(definition) && !isContinuous(before))
    return {
      path: ['parameters', 'updates'],
      problem: 'cannot become continuous once the index has scheduled updates',
    };
  return faultInNewTickers(tickersIn(definition), tickersIn(before));
}
