import type { Day } from '@plumbline/calendar';
import type { Definition } from '../core/definition';
import { renamedHoldings, renamedItems, type Renaming } from '../core/renames';
import { bondHoldingsOf, type Holdings, holdingsOf } from './holdings';
import type { Parameters } from './parameters';
import type { Portfolio } from './portfolio';
import type { ProForma } from './rebalance';
import type { Universe } from './review';

export interface State {
  readonly portfolios: readonly Portfolio[];
  readonly universe: Universe;
  readonly proForma?: ProForma;
  /** The last reference date. */
  readonly reviewedOn: Day;
}

export function renamedState(state: State, renaming: Renaming): State {
  const withIds = <Item extends { readonly holdings: Holdings }>(item: Item): Item =>
    item.holdings.ids.some((id) => renaming.ids.has(id))
      ? { ...item, holdings: holdingsOf(renamedHoldings(bondHoldingsOf(item.holdings), renaming)) }
      : item;
  const dated = (bonds: Universe['members']): Universe['members'] =>
    renamedItems(
      bonds.map(([id, day]) => ({ id, day })),
      renaming,
    ).map(({ id, day }) => [id, day]);
  const { portfolios, universe, proForma } = state;
  return {
    ...state,
    portfolios: portfolios.map(withIds),
    universe: { members: dated(universe.members), excluded: dated(universe.excluded) },
    proForma: proForma && {
      ...proForma,
      years: proForma.years.map(withIds),
      moved: proForma.moved.map((id) => renaming.ids.get(id) ?? id),
    },
  };
}

export function portfolioOf(
  { portfolios }: State,
  { parameters: { maturities } }: Definition<Parameters>,
  ticker: string,
): Portfolio | undefined {
  return portfolios.find(({ year }) =>
    maturities.some((maturity) => maturity.ticker === ticker && maturity.year === year),
  );
}

export function withPortfolio(
  state: State,
  portfolio: Portfolio | undefined,
  change: (portfolio: Portfolio) => Portfolio,
): State {
  return { ...state, portfolios: state.portfolios.map((each) => (each === portfolio ? change(each) : each)) };
}
