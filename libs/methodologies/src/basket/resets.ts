import { civilDate, type Day, dayOf, monthEnd } from '@plumbline/calendar';
import type { DayContext, IndexContext } from '../core/context';
import { type KeyDates, rebalanceDecision } from '../core/index-changes';
import { movedDay } from '../core/key-date-moves';
import type { Weight } from '../core/results';
import { OPEN_DAYS, type Schedule } from '../core/schedule';
import { type Parameters, resetsDaily, targetsOf } from './parameters';

/** Where a basket stands in its schedule of resets. */
export interface Resets {
  /** The end of the last month whose reset has been announced, or was due by the base date. */
  readonly decidedThrough: Day;
  /** The reset that has been announced, and has yet to take effect. */
  readonly pending?: { readonly reference: Day; readonly effective: Day };
}

export const SCHEDULED_RESETS: Schedule<Parameters> = {
  ...OPEN_DAYS,
  keyDates: (context, year) =>
    Array.from({ length: 12 }, (_, months) => resetOf(context, monthEnd(dayOf(year, 1, 1), months)) ?? []).flat(),
  faultInMove: (_, __, { keyDate }) =>
    keyDate === 'effective'
      ? undefined
      : "a basket's weights are those of its definition, so only the effective date can be moved",
};

/** The reset of the month that ends on this day. It is announced at the close before, so that the committee can vote. */
function resetOf({ calendar, parameters }: IndexContext<Parameters>, month: Day): KeyDates | undefined {
  const { resets } = parameters;
  if (typeof resets !== 'object' || resetsDaily(parameters) || !resets.months.includes(civilDate(month).month))
    return undefined;
  const effective = calendar.previous(calendar.onOrBefore(month), resets.daysBeforeMonthEnd);
  const reference = calendar.previous(effective);
  return { kind: 'rebalance', reference, proForma: reference, effective };
}

/** The resets of the months that follow this close's are yet to come, and so is its own month's, unless it is past. */
export function resetsFrom(today: DayContext<Parameters>): Resets {
  const isPast = (month: Day): boolean => (resetOf(today, month)?.effective ?? Infinity) <= today.day;
  const months = [1, 0].map((ahead) => monthEnd(today.day, ahead));
  return { decidedThrough: months.find(isPast) ?? monthEnd(today.day, -1) };
}

/** The base date's own weights, and a reset of the very next day. */
export function firstResets(today: DayContext<Parameters>, held: readonly Weight[]): Resets {
  const { day, calendar, definition, parameters, indexChanges } = today;
  if (resetsDaily(parameters)) return resetsFrom(today);
  const first = resetsFrom(today);
  // A rebalance is known by its reference date, so two cannot share one.
  const reference = dueReset(today, first) ? calendar.previous(day) : day;
  announce(today, { kind: 'rebalance', reference, effective: day }, []);
  indexChanges.push({ type: 'effective', ticker: definition.id, reference });
  return withNextReset(today, first, held);
}

/** Whether the announced reset takes effect at this close, which it then records. */
export function takesEffect({ day, definition, facts, indexChanges }: DayContext, { pending }: Resets): boolean {
  if (!pending || day < movedDay(facts.keyDateMoves, 'effective', pending.effective)) return false;
  indexChanges.push({ type: 'effective', ticker: definition.id, reference: pending.reference });
  return true;
}

/** Announces the reset of the next index day, if there is one. */
export function withNextReset(today: DayContext<Parameters>, resets: Resets, held: readonly Weight[]): Resets {
  const due = dueReset(today, resets);
  if (!due) return resets;
  const [reference, { effective }] = [today.day, due.dates];
  announce(today, { ...due.dates, reference, proForma: reference }, held);
  return { decidedThrough: due.month, pending: { reference, effective } };
}

function dueReset(
  today: DayContext<Parameters>,
  { decidedThrough, pending }: Resets,
): { month: Day; dates: KeyDates } | undefined {
  if (pending || typeof today.parameters.resets !== 'object') return undefined;
  for (let month = monthEnd(decidedThrough, 1); month <= monthEnd(today.day, 1); month = monthEnd(month, 1)) {
    const dates = resetOf(today, month);
    if (dates) return dates.reference <= today.day ? { month, dates } : undefined;
  }
  return undefined;
}

function announce(
  { definition, parameters, indexChanges }: DayContext<Parameters>,
  dates: KeyDates,
  held: readonly Weight[],
): void {
  indexChanges.push(
    rebalanceDecision({ ticker: definition.id, dates, targets: targetsOf(parameters), unpriced: [] }, held),
  );
}
