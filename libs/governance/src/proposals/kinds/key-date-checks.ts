import { type Day, isoDate, monthEnd, toDay, yearOf } from '@plumbline/calendar';
import type { ResolvedRules } from '@plumbline/engine';
import {
  KEY_DATE_NAMES,
  type KeyDateMove,
  type KeyDateName,
  keyDateOf,
  type KeyDates,
  methodologyOf,
  movedKeyDates,
} from '@plumbline/methodologies';
import { invalid, listed } from '@plumbline/refusal';
import { requireIndexDay } from './checks';

/** So that no update waits as long as a year, which is how far back pending ones are looked for. */
const LONGEST_UPDATE_IN_MONTHS = 11;

interface Update {
  /** By the rulebook's table. */
  readonly scheduled: KeyDates;
  /** With the committee's moves so far. */
  readonly dates: KeyDates;
}

/** Which key date falls on a day. Refuses a day that is none, or several. */
export function keyDateOn(resolved: ResolvedRules, day: Day): KeyDateName {
  const updates = updatesAround(resolved, day);
  const names = KEY_DATE_NAMES.filter((name) => updates.some(({ dates }) => keyDateOf(dates, name) === day));
  const [name] = names;
  if (!name) throw noSuchDate('key', day);
  if (names.length > 1)
    throw invalid(`${isoDate(day)} is the ${listed(names)} date; say which to move, with --key-date`);
  return name;
}

/** Refuses a move that the index cannot follow. Returns the update's key dates as they stand before it. */
export function requireMovable(resolved: ResolvedRules, move: KeyDateMove): KeyDates {
  const { keyDate, from, to } = move;
  const updates = updatesAround(resolved, from);
  const at = updates.findIndex(({ dates }) => keyDateOf(dates, keyDate) === from);
  const update = updates[at];
  if (!update) throw noSuchDate(keyDate, from);
  if (to === from) throw invalid(`the ${keyDate} date is ${isoDate(to)} already`);

  const { baseDate } = resolved.periods[0].definition;
  if (update.dates.reference <= toDay(baseDate))
    throw invalid(`that update cannot be moved, as its reference date is not after the base date, ${baseDate}`);
  if (to <= toDay(baseDate)) throw invalid(`the ${keyDate} date must be after the base date, ${baseDate}`);
  requireIndexDay(resolved, isoDate(to));
  // A month end can be an index day with the market closed, and then no price is dated that day.
  if (keyDate !== 'effective' && resolved.on(to).context.calendar.onOrBefore(to) !== to)
    throw invalid(`the ${keyDate} date must be a business day, and ${isoDate(to)} is not`);

  requireInOrder(update.dates, move);
  const moved = { ...update, dates: movedKeyDates([move], update.dates) };
  requireBetween(updates[at - 1], moved, updates[at + 1], keyDate);
  requireWithinYear(moved);
  const { context } = resolved.on(from);
  const fault = methodologyOf(context.definition).schedule.faultInMove(context, update.scheduled, move);
  if (fault) throw invalid(fault);
  return update.dates;
}

/** Oldest first. */
function updatesAround(resolved: ResolvedRules, day: Day): Update[] {
  const { context } = resolved.on(day);
  const { schedule } = methodologyOf(context.definition);
  if (schedule.rebalancesDaily) throw invalid('this index rebalances daily; a disruption or a delay holds a day back');
  return [-1, 0, 1]
    .flatMap((years) => schedule.keyDates(context, yearOf(day) + years))
    .map((scheduled) => ({ scheduled, dates: movedKeyDates(context.facts.keyDateMoves, scheduled) }));
}

function noSuchDate(name: KeyDateName | 'key', day: Day): Error {
  return invalid(
    `no update has ${isoDate(day)} as ${name === 'key' ? 'a' : 'its'} ${name} date; \`plumbline key-dates\` lists them`,
  );
}

/** Key dates may share a day, but the committee votes between the reference date's close and the effective date's. */
function requireInOrder(dates: KeyDates, { keyDate, from, to }: KeyDateMove): void {
  const at = KEY_DATE_NAMES.indexOf(keyDate);
  const isLater = to > from;
  // The furthest comes first, since it is the one that has to be moved first.
  const others = isLater ? KEY_DATE_NAMES.slice(at + 1).reverse() : KEY_DATE_NAMES.slice(0, at);
  for (const other of others) {
    const day = keyDateOf(dates, other);
    if (day === undefined) continue;
    const mayShare = ![keyDate, other].every((name) => name === 'reference' || name === 'effective');
    if ((isLater ? to < day : to > day) || (mayShare && to === day)) continue;
    const side = `${mayShare ? 'on or ' : ''}${isLater ? 'before' : 'after'}`;
    throw invalid(`the ${keyDate} date must be ${side} the ${other} date, ${isoDate(day)}; move that one first`);
  }
}

function requireBetween(
  previous: Update | undefined,
  moved: Update,
  next: Update | undefined,
  name: KeyDateName,
): void {
  if (name === 'reference' && previous && overlaps(previous, moved))
    throw invalid(`the reference date must be after the previous effective date, ${isoDate(previous.dates.effective)}`);
  if (name === 'effective' && next && overlaps(moved, next))
    throw invalid(`it must take effect before the next reference date, ${isoDate(next.dates.reference)}`);
}

/** Two updates may meet on one day only if the table has them meet. */
function overlaps(first: Update, second: Update): boolean {
  const mayMeet = first.scheduled.effective === second.scheduled.reference;
  return first.dates.effective > second.dates.reference - (mayMeet ? 0 : 1);
}

function requireWithinYear({ scheduled, dates }: Update): void {
  const first = Math.min(scheduled.reference, dates.reference);
  if (Math.max(scheduled.effective, dates.effective) > monthEnd(first, LONGEST_UPDATE_IN_MONTHS - 1))
    throw invalid(
      `an update's key dates, as scheduled and as moved, must lie within ${LONGEST_UPDATE_IN_MONTHS} calendar months`,
    );
}
