import { type Day, isoDate, toDay, yearOf } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { rebalanceDecision } from '../core/index-changes';
import { baseLevel } from '../core/single-asset';
import { withFace } from './bond-holding';
import { flagCashOnly, withEmptySelectionMarked } from './cash-only';
import { bondHoldingsOf, type Holdings, holdingsOf, repriced, settled } from './holdings';
import { cappedWeights } from './issuer-limit';
import { keyDatesOf } from './key-dates';
import type { Maturity, Parameters } from './parameters';
import { bondWeights, investedIn, type Portfolio, traceBonds, windDown } from './portfolio';
import { Review, type Universe } from './review';

/** What a reference date fixed, until its month end. */
export interface ProForma {
  readonly reference: Day;
  readonly effective: Day;
  readonly years: readonly { readonly year: number; readonly holdings: Holdings }[];
  /** Bonds that the maturing index will sell. */
  readonly moved: readonly string[];
}

/** The day as one index of the family sees it: its trace is kept only if that index is being explained. */
export function forIndex(today: DayContext<Parameters>, { ticker }: Maturity): DayContext<Parameters> {
  return { ...today, trace: today.trace.of(ticker) };
}

export function decide(
  today: DayContext<Parameters>,
  before: Universe,
  portfolios: readonly Portfolio[],
): { universe: Universe; proForma: ProForma } {
  const { day, parameters, definition } = today;
  const dates = { ...keyDatesOf(today, day), reference: day };
  const maturing = portfolios.find(({ year }) => year === yearOf(day));
  const review = new Review(today, dates, before, maturing ? bondHoldingsOf(maturing.holdings) : []);

  const years = parameters.maturities.flatMap((maturity) => {
    const { year, ticker, baseDate = definition.baseDate } = maturity;
    const portfolio = portfolios.find((each) => each.year === year);
    if (portfolio ? year <= yearOf(day) : toDay(baseDate) !== dates.effective) return [];

    const members = review.eligible.filter((member) => member.year === year);
    const targets = cappedWeights(forIndex(today, maturity), members);
    const unpriced = review.unpriced.filter((bond) => bond.year === year).map(({ id }) => id);
    today.indexChanges.push(
      rebalanceDecision({ ticker, dates, targets, unpriced }, portfolio ? bondWeights(portfolio) : []),
    );
    const bondHoldings = members.map(({ outstanding }, at) =>
      withFace(outstanding, ((targets[at]?.weight ?? 0) * 100) / (outstanding.clean + outstanding.accrued)),
    );
    return [{ year, holdings: holdingsOf(bondHoldings) }];
  });
  return {
    universe: review.universe,
    proForma: { reference: day, effective: dates.effective, years, moved: review.moved },
  };
}

/** Pro-forma face amounts follow sinks and redemptions. What those pay is not the index's yet. */
export function followed(today: DayContext, after: Day, proForma: ProForma, changedBonds: readonly string[]): ProForma {
  const years = proForma.years.map(({ year, holdings }) => ({
    year,
    holdings: settled(today, after, holdings, changedBonds).holdings,
  }));
  return { ...proForma, years };
}

/** After the month end's close. An index whose base date this is starts here. */
export function takeEffect(
  family: DayContext<Parameters>,
  portfolios: readonly Portfolio[],
  { reference, effective, years, moved }: ProForma,
): Portfolio[] {
  return family.parameters.maturities.flatMap((maturity) => {
    const today = forIndex(family, maturity);
    const { year, ticker } = maturity;
    const portfolio = portfolios.find((each) => each.year === year);
    const target = years.find((each) => each.year === year);
    if (!target) return portfolio ? [windDown(today, portfolio, moved, effective)] : [];

    today.indexChanges.push({ type: 'effective', ticker, reference });
    today.trace.note(`After the close, the rebalance that was fixed on ${isoDate(reference)} takes effect.`);
    const level = portfolio?.level ?? baseLevel(today);
    const rebalanced = withEmptySelectionMarked(
      today,
      investedIn({ year, level, bill: portfolio?.bill, selectedOn: reference }, repriced(today, target.holdings)),
    );
    if (!portfolio) {
      traceBonds(today.trace, rebalanced.holdings);
      flagCashOnly(today, rebalanced, rebalanced.holdings);
    }
    return [rebalanced];
  });
}
