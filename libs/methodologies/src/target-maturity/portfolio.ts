import { civilDate, type Day, isoDate } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import { placeAmong } from '../core/dated';
import { carryConstituent } from '../core/readings';
import { CASH, type Weight } from '../core/results';
import { hasCorrection } from '../core/revisions';
import type { Trace } from '../core/trace';
import { marketValue, type Payment, valueOf } from './bond-holding';
import { type Cash, cashAfter } from './cash';
import { flagCashOnly, type Selection } from './cash-only';
import { corrections } from './corrections';
import { flagEarlierTerms } from './earlier-terms';
import { bondHoldingsOf, type Holdings, holdingsOf, repriced, settled, valueOfHoldings } from './holdings';
import type { Maturity, Parameters } from './parameters';

/** One year's index: bonds at dirty prices, and cash. Face amounts are in index points. */
export interface Portfolio extends Cash, Selection {
  readonly level: number;
  readonly holdings: Holdings;
  /** The reference date of the last rebalance to take effect. */
  readonly selectedOn: Day;
}

const LAST_MONTH_OF_REINVESTMENT = 6;

export function advancePortfolio(
  today: DayContext<Parameters>,
  maturity: Maturity,
  previousDay: Day,
  before: Portfolio,
  changedBonds: readonly string[],
): Portfolio {
  const { trace, calendar, day } = today;
  trace.previous('I(t-1)', 'Previous level', before.level);
  const { holdings: left, payments } = settled(today, previousDay, before.holdings, changedBonds);
  const holdings = repriced(today, left);
  if (today.watch) watchMoves(today, previousDay, before.holdings, holdings);
  // A month end that is no business day uses the last prices as a matter of course.
  const lastBusinessDay = calendar.onOrBefore(day);
  holdings.pricedOn.forEach((pricedOn, at) => {
    if (pricedOn >= lastBusinessDay || holdings.face[at] === 0) return;
    carryConstituent(today, { series: holdings.ids[at] ?? '', day: pricedOn });
  });
  flagEarlierTerms(today, holdings);
  flagCashOnly(today, before, holdings);
  traceBonds(trace, holdings);
  traceReturns(trace, before, holdings, payments);
  const bonds = trace.step('Bonds(t)', 'The bonds, at dirty prices', 'Σ value', valueOfHoldings(holdings));
  const cash = cashAfter(today, maturity, previousDay, before, payments);
  return {
    ...before,
    ...cash,
    holdings,
    level: trace.step('I(t)', 'Level', '{Bonds(t)} + {Cash(t)}', bonds + cash.cash),
  };
}

/** Scales face amounts to the level, which reinvests the cash. With no bond, the index holds cash. */
export function investedIn(portfolio: Omit<Portfolio, 'holdings' | 'cash'>, holdings: Holdings): Portfolio {
  const value = valueOfHoldings(holdings);
  if (value === 0) return { ...portfolio, holdings: holdingsOf([]), cash: portfolio.level };
  const scale = portfolio.level / value;
  return { ...portfolio, cash: 0, holdings: { ...holdings, face: holdings.face.map((face) => face * scale) } };
}

/** A month end of the maturing year: bonds that have moved to a later year are sold, and until June cash is reinvested. */
export function windDown(
  { day, definition, trace }: DayContext,
  portfolio: Portfolio,
  moved: readonly string[],
  scheduled: Day,
): Portfolio {
  const held = bondHoldingsOf(portfolio.holdings);
  const sold = held.filter(({ id }) => moved.includes(id));
  const holdings = holdingsOf(held.filter(({ id }) => !moved.includes(id)));
  for (const { id } of sold) trace.note(`After the close, ${id} is sold into cash: it now belongs to a later year.`);
  const { month } = civilDate(hasCorrection(definition, corrections.reinvestsByScheduledMonth) ? scheduled : day);
  if (month > LAST_MONTH_OF_REINVESTMENT) return { ...portfolio, holdings, cash: portfolio.cash + marketValue(sold) };
  trace.note('After the close, cash is reinvested pro rata in the bonds that are held.');
  return investedIn(portfolio, holdings);
}

export function bondWeights({ holdings, level }: Portfolio): Weight[] {
  return bondHoldingsOf(holdings).map((holding) => ({
    id: holding.id,
    weight: valueOf(holding) / level,
    units: holding.face,
    price: holding.clean + holding.accrued,
    accrued: holding.accrued,
    pricedOn: holding.pricedOn,
  }));
}

export function portfolioWeights(portfolio: Portfolio): Weight[] {
  const { cash, level } = portfolio;
  return [
    ...bondWeights(portfolio),
    ...(cash === 0 ? [] : [{ id: CASH, weight: cash / level, units: cash, price: 1 }]),
  ];
}

export function traceBonds(trace: Trace, holdings: Holdings): void {
  const columns = [
    'id',
    'face',
    'clean',
    'accrued',
    'value',
    'coupon',
    'accrues from',
    'day count',
    'price date',
    'position',
  ];
  trace.table('Bonds, with value = face × (clean + accrued) / 100', columns, () =>
    bondHoldingsOf(holdings).map((each) => {
      const { id, face, clean, accrued, period, terms, pricedOn, position } = each;
      return [
        id,
        face,
        clean,
        accrued,
        valueOf(each),
        period?.rate,
        period ? isoDate(period.start) : 'defaulted',
        terms.dayCount,
        isoDate(pricedOn),
        position,
      ];
    }),
  );
}

function traceReturns(trace: Trace, before: Portfolio, holdings: Holdings, payments: readonly Payment[]): void {
  trace.table(
    'Return by bond, with its payments',
    ['id', 'previous value', 'paid', 'return', 'contribution', 'points'],
    () => {
      const values = new Map(bondHoldingsOf(holdings).map((holding) => [holding.id, valueOf(holding)]));
      const paid = new Map<string, number>();
      for (const { id, amount } of payments) paid.set(id, (paid.get(id) ?? 0) + amount);
      return bondHoldingsOf(before.holdings).map((holding) => {
        const [{ id }, was] = [holding, valueOf(holding)];
        const points = (values.get(id) ?? 0) + (paid.get(id) ?? 0) - was;
        return [id, was, paid.get(id) ?? 0, points / was, points / before.level, points];
      });
    },
  );
}

function watchMoves({ watch, facts, day }: DayContext, previousDay: Day, before: Holdings, after: Holdings): void {
  for (const event of facts.events.between(previousDay, day)) {
    const at = placeAmong(before.ids, event.id, (id) => id);
    const isPaying = before.ids[at] === event.id && before.face[at] !== 0 && before.periods[at];
    if (isPaying && (event.type === 'redemption' || event.type === 'default'))
      watch?.adjusted(event, before.clean[at] ?? 0);
  }
  after.ids.forEach((series, at) => {
    const pricedOn = after.pricedOn[at] ?? 0;
    if (pricedOn === before.pricedOn[at]) return;
    const close = { series, day: pricedOn, value: after.clean[at] ?? 0, position: after.position[at] ?? 0 };
    watch?.moved({ from: before.clean[at] ?? 0, close });
  });
}
