import { Calendar, type Day } from '@plumbline/calendar';
import type { IndexContext } from './context';
import type { KeyDates } from './index-changes';
import type { KeyDateMove } from './key-date-moves';

/** The days on which an index has a level, and those on which it is updated. */
export interface Schedule<Parameters> {
  readonly rebalancesDaily: boolean;
  /** The next index day. */
  dayAfter(calendar: Calendar, day: Day): Day;
  /** The day of the last level. Infinite, unless the index ends by its own rules. */
  lastDay(context: IndexContext<Parameters>): Day;
  /** The updates of a year by the rulebook's table, before any move by the committee. */
  keyDates(context: IndexContext<Parameters>, year: number): readonly KeyDates[];
  /** Why the formulas cannot follow a move of one of an update's key dates, if they cannot. */
  faultInMove(context: IndexContext<Parameters>, scheduled: KeyDates, move: KeyDateMove): string | undefined;
}

/** A level on each open day of the calendar, with no end and no scheduled update. */
export const OPEN_DAYS: Schedule<unknown> = {
  rebalancesDaily: false,
  dayAfter: (calendar, day) => calendar.next(day),
  lastDay: () => Infinity,
  keyDates: () => [],
  faultInMove: () => undefined,
};

/** The same, with a rebalance at every close. */
export const DAILY_REBALANCE: Schedule<unknown> = { ...OPEN_DAYS, rebalancesDaily: true };
