import { isoDate, monthEnd } from '@plumbline/calendar';
import { sum } from '../core/capping';
import { CASH, IndexStopped, type Today } from '../core/methodology';
import { isExcluded, recomposed, type Recomposition } from '../core/recomposition';
import type { Bond } from '../core/securities';
import { faceOutstanding } from './eligibility';
import { holdingsOf, positionsOf } from './holdings';
import type { Parameters } from './parameters';
import { type Portfolio, portfolioWeights } from './portfolio';
import { newPosition, type Position, withFace } from './position';
import type { ProForma } from './rebalance';
import type { Universe } from './review';

/** A committee's change to one year's holdings, at the day's dirty prices. It lasts until the next rebalance. */
export function recomposePortfolio(today: Today, portfolio: Portfolio, change: Recomposition): Portfolio {
  const { facts, day } = today;
  const held = new Map(positionsOf(portfolio.holdings).map((position) => [position.id, position]));
  const bondOf = (id: string): Bond => {
    const bond = facts.bonds.on(id, day);
    if (bond && bond.terms.maturity > day) return bond;
    throw new IndexStopped(`${id} is no bond that is outstanding on ${isoDate(day)}`);
  };
  const positionOf = (id: string): Position => {
    const series = facts.series(id);
    const isPriced = series.key(series.indexAt(day)) >= today.calendar.onOrBefore(day);
    const position = held.get(id) ?? (isPriced ? newPosition(today, bondOf(id), 1) : undefined);
    if (!position) throw new IndexStopped(`${id} needs a price for ${isoDate(day)} to join the index`);
    return position;
  };
  const dirty = (id: string): number => positionOf(id).clean + positionOf(id).accrued;
  const size = (id: string): number => faceOutstanding(facts, bondOf(id), day) * dirty(id);
  const naturalWeight = (id: string): number =>
    size(id) / sum([...new Set([...held.keys(), ...change.targets.map((target) => target.id)])].map(size));

  const targets = recomposed(portfolioWeights(portfolio), change, naturalWeight);
  const bonds = targets.filter(({ id }) => id !== CASH);
  const positions = bonds.map(({ id, weight }) =>
    withFace(positionOf(id), (weight * portfolio.level * 100) / dirty(id)),
  );
  const cashWeight = bonds.length === 0 ? 1 : (targets.find(({ id }) => id === CASH)?.weight ?? 0);
  return { ...portfolio, holdings: holdingsOf(positions), cash: cashWeight * portfolio.level };
}

/** An excluded bond also leaves a rebalance that is already decided, and stays out like any other leaver. */
export function afterExclusion(
  { day, parameters }: Today<Parameters>,
  { universe, proForma }: { readonly universe: Universe; readonly proForma?: ProForma },
  change: Recomposition,
): { universe: Universe; proForma?: ProForma } {
  if (change.kind !== 'exclude') return { universe, proForma };
  const until = monthEnd(day, parameters.exclusionRebalances);
  const years = proForma?.years.map(({ year, holdings }) => ({
    year,
    holdings: holdingsOf(positionsOf(holdings).filter(({ id }) => !isExcluded(change, id))),
  }));
  return {
    universe: {
      members: universe.members.filter(([id]) => !isExcluded(change, id)),
      excluded: [...universe.excluded, ...change.targets.map(({ id }) => [id, until] as const)],
    },
    proForma: proForma && years && { ...proForma, years },
  };
}
