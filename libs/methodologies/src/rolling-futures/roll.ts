import { type Day, isoDate } from '@plumbline/calendar';
import type { DayContext, IndexContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import type { FuturesContract } from '../core/securities';
import type { Parameters } from './parameters';

/** How many of a contract are held. Only the proportions matter. */
export interface Quantity {
  readonly contract: FuturesContract;
  readonly quantity: number;
}

/** The root's contracts that expire after a day, nearest first. */
export function contractsOf(
  { facts, parameters }: IndexContext<Parameters>,
  after: Day = -Infinity,
): FuturesContract[] {
  return facts.futures.between(after, Infinity).filter(({ root }) => root === parameters.root);
}

/** What the roll holds from this day's close. Days are counted as they were scheduled. */
export function quantitiesAtClose(today: DayContext<Parameters>): Quantity[] {
  const { roll } = today.parameters;
  return 'daysBeforeExpiry' in roll ? [nearestContract(today, roll.daysBeforeExpiry)] : dailyRoll(today, roll);
}

function nearestContract(today: DayContext<Parameters>, daysBeforeExpiry: number): Quantity {
  const { day, calendar, trace } = today;
  const rollDayOf = ({ day: expiry }: FuturesContract): Day =>
    calendar.scheduled.onOrBefore(calendar.scheduled.previous(expiry, daysBeforeExpiry));
  const contracts = contractsOf(today, day);
  const at = contracts.findIndex((each) => rollDayOf(each) > day);
  const contract = ranked(today, contracts, at < 0 ? contracts.length : at);
  if (trace.focus) {
    const dates = `expires on ${isoDate(contract.day)}, and is held until the close of ${isoDate(rollDayOf(contract))}`;
    trace.fact(`${contract.id} ${dates}.`, contract);
  }
  return { contract, quantity: 1 };
}

/** A little of rank `from` moves to rank `to` each day, so that all of it has moved by the nearest expiry. */
function dailyRoll(today: DayContext<Parameters>, { from, to }: Readonly<Record<'from' | 'to', number>>): Quantity[] {
  const { trace, facts, parameters } = today;
  const { scheduled } = today.calendar;
  const next = scheduled.next(today.day);
  const contracts = contractsOf(today, next);
  const nearest = ranked(today, contracts, 0);
  const expired = facts.futures.all.findLast(({ day, root }) => day <= next && root === parameters.root);
  if (!expired) {
    throw new IndexStopped(
      `the roll of ${isoDate(today.day)} is counted from the expiry before that of ${nearest.id}, and no such ${parameters.root} contract is recorded`,
    );
  }
  if (trace.focus)
    for (const each of [expired, nearest]) trace.fact(`${each.id} expires on ${isoDate(each.day)}.`, each);
  const daysFrom = (first: Day): number => scheduled.openDaysBetween(first - 1, nearest.day - 1);
  const left = trace.parameter('Left', 'Scheduled days from the next one until the nearest expiry', daysFrom(next));
  const period = trace.parameter('Period', 'Scheduled days between the two expiries', daysFrom(expired.day));
  const share = trace.step('a', `Quantity of rank ${from}`, '{Left} / {Period}', left / period);

  const quantities: Quantity[] = [];
  for (let rank = from; rank <= to; rank++) {
    const quantity = rank === from ? share : rank === to ? 1 - share : 1;
    if (quantity > 0) quantities.push({ contract: ranked(today, contracts, rank - 1), quantity });
  }
  return quantities;
}

/** Two contracts with one expiry would leave it to their ids which is held. */
function ranked(
  { parameters: { root }, day }: DayContext<Parameters>,
  contracts: readonly FuturesContract[],
  at: number,
): FuturesContract {
  const contract = contracts[at];
  if (!contract) {
    const last = contracts.at(-1);
    const which = `${root} contract, expiring after ${last ? last.id : 'that day'}`;
    throw new IndexStopped(
      `the roll of ${isoDate(day)} needs another ${which}, and none is recorded; import it in a file of id,root,expiry`,
    );
  }
  const twin = contracts.slice(1, at + 2).findIndex((each, before) => each.day === contracts[before]?.day);
  const [first, second] = twin < 0 ? [] : contracts.slice(twin);
  if (first && second)
    throw new IndexStopped(
      `${first.id} and ${second.id} both expire on ${isoDate(first.day)}, so the ${root} contracts have no order`,
    );
  return contract;
}
