import type { CalendarRules, DatedException } from '../calendar';
import { type Day, dayOf } from '../day';
import { THURSDAY, weekdayOf } from '../weekdays';
import { goodFriday, RULES_KNOWN_FROM, thanksgiving, usHolidays } from './holidays';

const SCHEDULED: readonly DatedException[] = [
  ['2003-12-26', 'early_close', 'Friday after Christmas'],
  ['2004-06-11', 'closed', 'Day of mourning for President Reagan'],
  ['2007-01-02', 'closed', 'Day of mourning for President Ford'],
  ['2018-12-05', 'closed', 'Day of mourning for President George H. W. Bush'],
  ['2025-01-09', 'closed', 'Day of mourning for President Carter'],
];

const UNSCHEDULED: readonly DatedException[] = [
  ['2012-10-29', 'closed', 'Hurricane Sandy'],
  ['2012-10-30', 'closed', 'Hurricane Sandy'],
];

/** Until 2013, a Thursday 4 July shortened the Friday after it rather than the Wednesday before. */
function independenceHalfDay(year: number): Day {
  const fourth = dayOf(year, 7, 4);
  return year < 2013 && weekdayOf(fourth) === THURSDAY ? fourth + 1 : fourth - 1;
}

/** The New York Stock Exchange. */
export const XNYS: CalendarRules = {
  firstDay: RULES_KNOWN_FROM,
  holidays: (year) => [...usHolidays(year), goodFriday(year)],
  earlyCloses: (year) => [independenceHalfDay(year), thanksgiving(year) + 1, dayOf(year, 12, 24)],
  exceptions: [...SCHEDULED, ...UNSCHEDULED],
};

/** The days on which CME equity futures are scheduled to settle. An unscheduled closure is a disrupted open day. */
export const XCME: CalendarRules = { ...XNYS, exceptions: SCHEDULED };
