import { isoDate, monthEnd } from '@plumbline/calendar';
import { listed } from '@plumbline/refusal';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { type HoldingsOverride, isExcluded, weightsAfterOverride } from '../core/holdings-override';
import { IndexStopped } from '../core/index-stopped';
import { CASH } from '../core/results';
import { type Bond, hasAllTerms } from '../core/securities';
import { type BondHolding, newBondHolding, withFace } from './bond-holding';
import { faceOutstanding } from './eligibility';
import { bondHoldingsOf, holdingsOf } from './holdings';
import type { Parameters } from './parameters';
import { type Portfolio, portfolioWeights } from './portfolio';
import type { ProForma } from './rebalance';
import type { Universe } from './review';

/** A committee's change to one year's holdings, at the day's dirty prices. It lasts until the next rebalance. */
export function overridePortfolio(today: DayContext, portfolio: Portfolio, change: HoldingsOverride): Portfolio {
  const { facts, day } = today;
  const held = new Map(bondHoldingsOf(portfolio.holdings).map((holding) => [holding.id, holding]));
  const bondOf = (id: string): Bond => {
    const bond = facts.bonds.on(id, day);
    if (bond && bond.terms.maturity > day) return bond;
    throw new IndexStopped(`${id} is no bond that is outstanding on ${isoDate(day)}`);
  };
  const joining = (id: string): BondHolding => {
    const bond = bondOf(id);
    if (hasAllTerms(bond)) return newBondHolding(today, bond, 1);
    throw new IndexStopped(`${id} has no ${listed(bond.missingTerms, 'or')}, so it cannot join the index`);
  };
  const bondHoldingOf = (id: string): BondHolding => {
    const series = facts.series(id);
    const isPriced = series.key(series.indexAt(day)) >= today.calendar.onOrBefore(day);
    const holding = held.get(id) ?? (isPriced ? joining(id) : undefined);
    if (!holding) throw new IndexStopped(`${id} needs a price for ${isoDate(day)} to join the index`);
    return holding;
  };
  const dirty = (id: string): number => bondHoldingOf(id).clean + bondHoldingOf(id).accrued;
  const size = (id: string): number => faceOutstanding(facts, bondOf(id), day) * dirty(id);
  const naturalWeight = (id: string): number =>
    size(id) / sum([...new Set([...held.keys(), ...change.targets.map((target) => target.id)])].map(size));

  const targets = weightsAfterOverride(portfolioWeights(portfolio), change, naturalWeight);
  const bonds = targets.filter(({ id }) => id !== CASH);
  const bondHoldings = bonds.map(({ id, weight }) =>
    withFace(bondHoldingOf(id), (weight * portfolio.level * 100) / dirty(id)),
  );
  const cashWeight = bonds.length === 0 ? 1 : (targets.find(({ id }) => id === CASH)?.weight ?? 0);
  return { ...portfolio, holdings: holdingsOf(bondHoldings), cash: cashWeight * portfolio.level };
}

/** An excluded bond also leaves a rebalance that is already decided, and stays out like any other leaver. */
export function afterExclusion(
  { day, parameters }: DayContext<Parameters>,
  { universe, proForma }: { readonly universe: Universe; readonly proForma?: ProForma },
  change: HoldingsOverride,
): { universe: Universe; proForma?: ProForma } {
  if (change.kind !== 'exclude') return { universe, proForma };
  const until = monthEnd(day, parameters.exclusionRebalances);
  const years = proForma?.years.map(({ year, holdings }) => ({
    year,
    holdings: holdingsOf(bondHoldingsOf(holdings).filter(({ id }) => !isExcluded(change, id))),
  }));
  return {
    universe: {
      members: universe.members.filter(([id]) => !isExcluded(change, id)),
      excluded: [...universe.excluded, ...change.targets.map(({ id }) => [id, until] as const)],
    },
    proForma: proForma && years && { ...proForma, years },
  };
}
