import { dayOf, isoDate, monthEnd, toDay, yearOf } from '@plumbline/calendar';
import { listed } from '@plumbline/refusal';
import type { InclusionReasons } from '../core/constituents';
import type { DayContext, Previous } from '../core/context';
import type { Definition } from '../core/definition';
import { HOLDINGS_OVERRIDE_KINDS, isExcluded } from '../core/holdings-override';
import { IndexStopped } from '../core/index-stopped';
import { movedDay } from '../core/key-date-moves';
import type { Methodology } from '../core/methodology';
import { CASH } from '../core/results';
import type { Focus } from '../core/trace';
import { bondsWithNewRecords } from './bond-holding';
import { corrections } from './corrections';
import { bondHoldingsOf } from './holdings';
import { afterExclusion, overridePortfolio } from './holdings-override';
import { faultInMove, keyDatesOf, referenceDate, terminationDay } from './key-dates';
import { faultIn, faultInAmendment, type Parameters, parameters } from './parameters';
import { advancePortfolio, type Portfolio, portfolioWeights } from './portfolio';
import { decide, followed, forIndex, takeEffect } from './rebalance';
import { EMPTY_UNIVERSE } from './review';
import { portfolioOf, renamedState, type State, withPortfolio } from './state';

/** Nasdaq BulletShares: a family of bond indexes, one for each year of effective maturity, over one universe. */
export const targetMaturity: Methodology<Parameters, State> = {
  definition: {
    parameters,
    parents: () => [],
    faultIn,
    faultInAmendment,
    tickers: ({ parameters: { maturities } }) => maturities.map(({ ticker }) => ticker),
    isFamily: true,
  },
  data: {
    inputs: ({ facts, definition, parameters: { billRate, maturities } }) => ({
      prices: facts.bonds.ids.filter((id) =>
        facts.bonds.of(id).some(({ currency }) => currency === definition.currency),
      ),
      rates: [billRate, ...maturities.flatMap(({ yearEndBill }) => yearEndBill?.series ?? [])],
    }),
    readsFrom: ({ calendar, definition }, previous) =>
      previous?.day ?? referenceDate(calendar, toDay(definition.baseDate)),
  },
  schedule: {
    rebalancesDaily: false,
    dayAfter: (calendar, day) => Math.min(calendar.next(day), monthEnd(day + 1)),
    lastDay: ({ calendar, parameters: { maturities } }) =>
      terminationDay(calendar, Math.max(...maturities.map(({ year }) => year))),
    keyDates: (context, year) =>
      Array.from({ length: 12 }, (_, month) => keyDatesOf(context, dayOf(year, month + 1, 1))),
    faultInMove,
  },
  calculation: {
    start,
    step,
    levels: ({ portfolios }, { parameters: { maturities } }) =>
      maturities.flatMap(({ year, ticker }) =>
        portfolios.filter((each) => each.year === year).map(({ level }) => ({ ticker, value: level })),
      ),
    weights(state, definition, ticker) {
      const portfolio = portfolioOf(state, definition, ticker);
      return portfolio ? portfolioWeights(portfolio) : [];
    },
  },
  overrides: {
    withLevel: (state, definition, { ticker, value }) =>
      withPortfolio(state, portfolioOf(state, definition, ticker), ({ holdings, cash, level, ...rest }) => ({
        ...rest,
        level: value,
        cash: (cash * value) / level,
        holdings: { ...holdings, face: holdings.face.map((face) => (face * value) / level) },
      })),
    holdings: {
      kinds: HOLDINGS_OVERRIDE_KINDS,
      apply(today, state, change) {
        // An exclusion that names no one year is for whichever holds the bond.
        const named = portfolioOf(state, today.definition, change.ticker);
        const holds = ({ holdings }: Portfolio): boolean => holdings.ids.some((id) => isExcluded(change, id));
        const portfolios = state.portfolios.map((each) =>
          each === named || holds(each) ? overridePortfolio(today, each, change) : each,
        );
        return { ...state, portfolios, ...afterExclusion(today, state, change) };
      },
    },
    adopt: (_, state) => state,
  },
  renames: { inParameters: (given) => given, inState: renamedState },
  disclosure: {
    description: 'the total return of baskets of bonds that each mature in one year',
    subscriberFiles: 'bond',
    standIns: ({ maturities }) => {
      const years = maturities.filter(({ yearEndBill }) => !yearEndBill).map(({ year }) => String(year));
      return years.length > 0
        ? [`At the end of ${listed(years)}, the 13-week bill stands in for the bill that matures after the year.`]
        : [];
    },
  },
  corrections,
  constituents: {
    recordKinds: ['bonds', 'schedules', 'corporate-events'],
    canHold: (facts, id) => id === CASH || facts.bonds.of(id).length > 0,
    heldSeries: ({ portfolios, proForma }) =>
      [...portfolios, ...(proForma?.years ?? [])].flatMap(({ holdings }) => holdings.ids),
    inclusionReasons,
  },
  divisor: undefined,
  indicative: undefined,
};

/** The base date is a month end, so the first review lies before it, on that month's reference date. */
function start(today: DayContext<Parameters>): State {
  const reviewedOn = referenceDate(today.calendar, today.day);
  const { universe, proForma } = decide({ ...today, day: reviewedOn }, EMPTY_UNIVERSE, []);
  if (!today.facts.bonds.ids.some((id) => today.facts.series(id).indexAt(reviewedOn) >= 0)) {
    throw new IndexStopped(
      `too little history: the first rebalance needs bond prices for its reference date, ${isoDate(reviewedOn)}`,
    );
  }
  const changedBonds = bondsWithNewRecords(today.facts, reviewedOn, today.day);
  return {
    universe,
    reviewedOn,
    portfolios: takeEffect(today, [], followed(today, reviewedOn, proForma, changedBonds)),
  };
}

function step(today: DayContext<Parameters>, { day: previousDay, state }: Previous<State>): State {
  const { day, calendar, facts, parameters } = today;
  const changedBonds = bondsWithNewRecords(facts, previousDay, day);
  const portfolios = parameters.maturities.flatMap((maturity) => {
    const before = state.portfolios.find(({ year }) => year === maturity.year);
    if (!before || day > terminationDay(calendar, maturity.year)) return [];
    return [advancePortfolio(forIndex(today, maturity), maturity, previousDay, before, changedBonds)];
  });

  let next: State = {
    ...state,
    portfolios,
    proForma: state.proForma && followed(today, previousDay, state.proForma, changedBonds),
  };
  if (
    monthEnd(state.reviewedOn) < day &&
    day >= movedDay(facts.keyDateMoves, 'reference', referenceDate(calendar, day))
  ) {
    next = { portfolios, ...decide(today, state.universe, portfolios), reviewedOn: day };
  }
  if (!next.proForma || day < movedDay(facts.keyDateMoves, 'effective', next.proForma.effective)) return next;
  return { ...next, portfolios: takeEffect(today, portfolios, next.proForma), proForma: undefined };
}

function inclusionReasons(
  state: State,
  definition: Definition<Parameters>,
  { ticker, id }: Required<Focus>,
): InclusionReasons {
  const portfolio = portfolioOf(state, definition, ticker);
  if (!portfolio) return { reviewedOn: [], reasons: [] };
  const { year, selectedOn, holdings } = portfolio;
  const reviewedOn = [...new Set([selectedOn, state.reviewedOn])];
  const [, assigned] = state.universe.members.find(([member]) => member === id) ?? [];
  if (assigned === undefined && !state.universe.excluded.some(([leaver]) => leaver === id))
    return { reviewedOn, reasons: [] };
  const reasons = [
    assigned === undefined
      ? "It has lately left the family's universe."
      : `Its effective maturity is ${isoDate(assigned)}, and this index is for ${year}.`,
  ];
  if (yearOf(state.reviewedOn) === year) reasons.push('The index is in its maturing year, so nothing joins it.');
  if (
    assigned !== undefined &&
    yearOf(assigned) === year &&
    !state.proForma &&
    yearOf(state.reviewedOn) < year &&
    !bondHoldingsOf(holdings).some((each) => each.id === id)
  ) {
    reasons.push('It has been repaid since that review.');
  }
  return { reviewedOn, reasons };
}
