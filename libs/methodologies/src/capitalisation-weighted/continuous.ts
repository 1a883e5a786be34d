import { type Day, isoDate } from '@plumbline/calendar';
import { compareText } from '@plumbline/refusal';
import type { DayContext, Previous } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import type { CorporateEvent, Equity } from '../core/securities';
import { Trace } from '../core/trace';
import { withHoldings } from '../divisor/basket';
import { changesBetween } from '../divisor/changes';
import { openDay } from '../divisor/corporate-events';
import { ExchangeRates } from '../divisor/currency';
import type { EquityIndex } from '../divisor/equity-index';
import { checkCarried, type Holding, marketValue, newHolding, withShares, withValue } from '../divisor/holding';
import { mayBeInScope, membersOn, requireKnownScope, traceScope } from '../divisor/scope';
import { floatAdjustedShares } from '../divisor/shares-in-issue';
import type { Selection } from '../divisor/updates';
import type { Parameters } from './parameters';
import { targetsOf, weigh } from './weights';

export interface State extends EquityIndex {
  /** Securities whose rows take effect on the next day: one that is spun off has no close before its ex-date. */
  readonly deferred: readonly { readonly id: string }[];
}

/** Every member at this close, with its own float-adjusted shares or, if weights are equal, a part of `value`. */
export function allMembers(
  today: DayContext<Parameters>,
  rates: ExchangeRates,
  value: number,
): Selection & Pick<State, 'deferred'> {
  traceScope(today);
  const rows = membersOn(today).filter(({ id }) => !hasLeftMarket(today, id));
  const deferred = rows.filter(({ id }) => awaitsSpinOff(today, id, today.day));
  const joining = rows.filter((row) => !deferred.includes(row));
  requireKnownScope(today, joining);
  const weighed = weigh(
    today,
    joining.map((row) => newHolding(today, row.id, floatAdjustedShares(today, row), rates, row.currency)),
  );
  const holdings = weighed.map(({ holding }) => holding);
  return {
    targets: targetsOf(weighed),
    holdings: today.parameters.weighting === 'equal' ? equallyWeighted(holdings, value) : holdings,
    unpriced: [],
    deferred: deferred.map(({ id }) => ({ id })),
  };
}

/** The previous close, once the rows dated since have taken effect at its prices. The day's corporate events follow. */
export function withRowsInEffect(today: DayContext<Parameters>, { day: previousDay, state }: Previous<State>): State {
  const { facts, day, trace, parameters } = today;
  const spunOff = facts.events
    .between(previousDay, day)
    .flatMap((event) => (event.type === 'spin-off' ? [event.other] : []));
  const due = [...new Set([...state.deferred, ...facts.equities.between(previousDay, day)].map(({ id }) => id))];
  if (due.length + spunOff.length === 0) return state;

  // The previous close's own trace and flags are already written.
  const then = { ...today, day: previousDay, trace: new Trace(), watch: undefined };
  const rates = new ExchangeRates(then, state.rates);
  const before = new Map(state.basket.holdings.map((holding) => [holding.id, holding]));
  const after = new Map(before);
  const deferred = new Set(spunOff);
  const applied: Equity[] = [];
  for (const row of due.sort(compareText).flatMap((id) => facts.equities.on(id, day) ?? [])) {
    const held = before.get(row.id);
    // An acquisition or deletion of the same day takes the security out itself, at its exit price.
    if (held ? facts.events.of(row.id, previousDay, day).some(isExit) : hasLeftMarket(today, row.id)) continue;
    if (!isTaken(today, row)) after.delete(row.id);
    else if (!held && awaitsSpinOff(today, row.id, previousDay)) deferred.add(row.id);
    else after.set(row.id, withSharesOf(today, previousDay, row, held ?? joiner(then, row, rates)));
    if (after.get(row.id)?.shares !== held?.shares) applied.push(row);
  }
  const opened = { ...state, deferred: [...deferred].sort(compareText).map((id) => ({ id })) };
  if (applied.length === 0) return opened;

  requireKnownScope(
    today,
    applied.filter(({ id }) => after.has(id)),
  );
  const members = [...after.values()].sort((a, b) => compareText(a.id, b.id));
  const holdings =
    parameters.weighting === 'equal' ? equallyWeighted(members, marketValue(state.basket.holdings)) : members;
  trace.table(
    'Rows of the equities file, applied before the open',
    ['id', 'row date', 'shares before', 'shares after', 'previous price', 'price date', 'position'],
    () =>
      applied.map(({ id, day: dated, position }) => {
        const [was, now] = [before.get(id), holdings.find((holding) => holding.id === id)];
        const { price, pricedOn = previousDay } = now ?? was ?? {};
        return [id, isoDate(dated), was?.shares ?? 0, now?.shares ?? 0, price, isoDate(pricedOn), position];
      }),
  );
  trace.previous('PR(t-1)', 'Previous price return level', state.basket.level);
  const changes = changesBetween(day, state.basket.holdings, holdings, 'its row of the equities file');
  return {
    ...opened,
    basket: withHoldings(today, state.basket, holdings, 'change of members or shares', 'PR(t-1)'),
    changes: [...state.changes, ...changes],
    rates: [
      ...state.rates,
      ...rates.readings.filter(({ series }) => !state.rates.some((each) => each.series === series)),
    ],
  };
}

function isTaken(today: DayContext<Parameters>, row: Equity): boolean {
  return (
    row.member && mayBeInScope(today, row) && (today.parameters.weighting === 'equal' || row.shares * row.float > 0)
  );
}

function joiner(then: DayContext, { id, day, currency }: Equity, rates: ExchangeRates): Holding {
  if (then.facts.series(id).indexAt(then.day) < 0) {
    throw new IndexStopped(
      `${id} is a member from ${isoDate(day)}, and has no price on or before ${isoDate(then.day)} to join at; ` +
        'import one, or date its row after its first close',
    );
  }
  const holding = newHolding(then, id, 1, rates, currency);
  checkCarried(then, [holding]);
  return holding;
}

/** A row states the shares as they are after its own day's split or rights issue, which has yet to be applied. */
function withSharesOf(today: DayContext<Parameters>, previousDay: Day, row: Equity, holding: Holding): Holding {
  if (today.parameters.weighting === 'equal') return holding;
  const hasEvents = today.facts.events.of(row.id, previousDay, today.day).length > 0;
  const opened = hasEvents ? openDay(today, previousDay, [withShares(holding, 1)], 'keep-value').holdings : [];
  const growth = opened.find(({ id }) => id === row.id)?.shares ?? 1;
  return withShares(holding, floatAdjustedShares(today, row) / growth);
}

function equallyWeighted(holdings: readonly Holding[], value: number): Holding[] {
  return holdings.map((holding) => withValue(holding, value / holdings.length));
}

function isExit({ type }: CorporateEvent): boolean {
  return type === 'acquisition' || type === 'deletion';
}

/** A vendor's rows may go on calling it a member. It has left unless it has had a price since. */
function hasLeftMarket({ facts, day }: DayContext, id: string): boolean {
  const exit = facts.events.of(id, -Infinity, day).findLast(isExit);
  const prices = facts.series(id);
  return exit !== undefined && !(prices.key(prices.indexAt(day - 1)) >= exit.day);
}

function awaitsSpinOff({ facts }: DayContext, id: string, close: Day): boolean {
  return (
    facts.series(id).indexAt(close) < 0 &&
    facts.events.between(close, Infinity).some((event) => event.type === 'spin-off' && event.other === id)
  );
}
