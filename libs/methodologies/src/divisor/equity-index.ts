import type { Day } from '@plumbline/calendar';
import type { InclusionReasons } from '../core/constituents';
import type { DayContext, IndexContext, Previous } from '../core/context';
import type { Reading } from '../core/facts';
import { movedDay } from '../core/key-date-moves';
import { renamedHoldings, type Renaming } from '../core/renames';
import { advanceBasket, firstBasket } from './basket';
import { changesBy, changesOf, changesWithRenames } from './changes';
import { ExchangeRates } from './currency';
import { type Holding, marketValue, withShares } from './holding';
import { lastMonthDueBy, scheduleOf, updateDueOn, type UpdateMonths } from './key-dates';
import { withUnitsReadAnew } from './requote';
import { reinvest, type Reinvested } from './total-return';
import {
  announceRebalance,
  type Composition,
  decideMaintenance,
  followed,
  type Pending,
  renamedUpdate,
  type Selection,
  takeEffect,
} from './updates';

/** What the indexes share that select equities by rule, on key dates, and reinvest their dividends. */
export interface EquityIndex extends Composition, Reinvested {
  readonly rates: readonly Reading[];
  readonly pending: readonly Pending[];
  /** The end of the last month whose update has been decided, or was due before the base date. */
  readonly decidedThrough: Day;
}

export interface Taxes {
  readonly withholdingTax?: number;
  readonly taxSpecialDividends?: boolean;
}

/** The first rebalance has the base date as both its reference and its effective date. */
export function firstEquityIndex(
  today: DayContext<UpdateMonths>,
  selection: Selection,
  rates: ExchangeRates,
): EquityIndex {
  const { day, definition } = today;
  announceRebalance(today, { kind: 'rebalance', reference: day, effective: day }, selection);
  today.indexChanges.push({ type: 'effective', ticker: definition.id, reference: day });
  const basket = firstBasket(today, selection.holdings);
  return {
    basket,
    selectedOn: day,
    changes: [],
    total: basket.level,
    net: basket.level,
    rates: rates.readings,
    pending: [],
    decidedThrough: lastMonthDueBy(today, day),
  };
}

/** One day's levels, and then the updates that take effect after its close. The caller keeps `rates`. */
export function advanceEquityIndex<State extends EquityIndex>(
  today: DayContext<Taxes>,
  { day: previousDay, state }: Previous<State>,
  rates: ExchangeRates,
): State {
  const { basket, adjustments } = advanceBasket(today, { day: previousDay, state: state.basket }, 'keep-value', rates);
  const { withholdingTax = 0, taxSpecialDividends = false } = today.parameters;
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
  for (const update of state.pending.map((each) => followed(today, previousDay, each, rates))) {
    const effective = movedDay(today.facts.keyDateMoves, 'effective', scheduleOf(today, update.month).effective);
    if (today.day < effective) pending.push(update);
    else composition = takeEffect(today, composition, update);
  }
  return { ...state, ...composition, ...reinvested, pending };
}

/** Decides the update of which today is the reference date, if any. `select` gives holdings that are worth `value`. */
export function withNextUpdate<State extends EquityIndex, Selected extends Selection>(
  today: DayContext<UpdateMonths>,
  previousDay: Day,
  state: State,
  select: (value: number) => Selected,
): { state: State; selected?: Selected } {
  const due = updateDueOn(today, { previousDay, day: today.day, decidedThrough: state.decidedThrough });
  if (!due || state.basket.level === 0) return { state };

  const { month } = due;
  const dates = { ...due.dates, reference: today.day };
  const waiting = (update: Pending): State => ({
    ...state,
    decidedThrough: month,
    pending: [...state.pending, update],
  });
  if (dates.kind === 'maintenance')
    return { state: waiting({ month, reference: today.day, members: decideMaintenance(today, dates, state.basket) }) };
  const selected = select(marketValue(state.basket.holdings));
  announceRebalance(today, dates, selected, state.basket.holdings);
  return { state: waiting({ month, reference: today.day, holdings: selected.holdings, changes: [] }), selected };
}

/** A holding whose quote unit is now read otherwise keeps its value, until the next rebalance weighs it anew. */
export function adoptEquityIndex<State extends EquityIndex>(
  today: DayContext,
  state: State,
  before: IndexContext,
): State {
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

export function renamedEquityIndex<State extends EquityIndex>(state: State, renaming: Renaming): State {
  return {
    ...state,
    basket: { ...state.basket, holdings: renamedHoldings(state.basket.holdings, renaming) },
    changes: changesWithRenames(state.changes, state.basket.holdings, renaming),
    pending: state.pending.map((update) => renamedUpdate(update, renaming)),
  };
}

/** A security that is held must stay priced, even if a correction has since taken it out of scope. `others` are too. */
export function seriesHeldBy(
  { basket, pending, rates }: EquityIndex,
  others: readonly { readonly id: string }[] = [],
): string[] {
  const lists = [basket.holdings, others, ...pending.map((update) => ('holdings' in update ? update.holdings : []))];
  return [...lists.flatMap((list) => list.map(({ id }) => id)), ...rates.map(({ series }) => series)];
}

export function inclusionReasonsIn({ selectedOn, changes, pending }: EquityIndex, id: string): InclusionReasons {
  return {
    reviewedOn: [selectedOn, ...pending.filter((update) => 'holdings' in update).map(({ reference }) => reference)],
    reasons: changesOf(id, changes),
  };
}
