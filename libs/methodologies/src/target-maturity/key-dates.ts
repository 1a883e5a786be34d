import { type Calendar, civilDate, type Day, dayOf, isoDate, monthEnd } from '@plumbline/calendar';
import type { IndexContext } from '../core/context';
import type { KeyDates } from '../core/index-changes';
import type { KeyDateMove } from '../core/key-date-moves';
import type { Parameters } from './parameters';

export function referenceDate(calendar: Calendar, month: Day): Day {
  return calendar.onOrBefore(monthEnd(month, -1) + 15);
}

/** The key dates of the month that a day lies in. The effective date is its last day, open or not. */
export function keyDatesOf({ calendar, parameters }: IndexContext<Parameters>, day: Day): KeyDates {
  const effective = monthEnd(day);
  const lastBusinessDay = calendar.onOrBefore(effective);
  return {
    kind: parameters.reconstitutionMonths.includes(civilDate(day).month) ? 'reconstitution' : 'rebalance',
    reference: referenceDate(calendar, day),
    announcement: calendar.previous(lastBusinessDay, 5),
    proForma: calendar.previous(lastBusinessDay, 4),
    effective,
  };
}

/** A review belongs to the month that it is held in, and an index has no level before its base date. */
export function faultInMove(
  { parameters }: IndexContext<Parameters>,
  { effective }: KeyDates,
  { keyDate, to }: KeyDateMove,
): string | undefined {
  const date = isoDate(effective);
  if (keyDate === 'reference' && monthEnd(to) !== effective)
    return `the reference date must stay in the month that ends on ${date}`;
  const starting = parameters.maturities.find(({ baseDate }) => baseDate === date);
  return starting && keyDate === 'effective' && to < effective
    ? `${starting.ticker} starts with this update, so it cannot take effect before that base date, ${date}`
    : undefined;
}

/** An index's last level is on the last business day of its December. */
export function terminationDay(calendar: Calendar, year: number): Day {
  return calendar.onOrBefore(dayOf(year, 12, 31));
}
