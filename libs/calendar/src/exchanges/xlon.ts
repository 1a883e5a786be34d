import type { CalendarRules } from '../calendar';
import { type Day, dayOf } from '../day';
import { lastWeekday, MONDAY, nthWeekday } from '../weekdays';
import { easterSunday, goodFriday, RULES_KNOWN_FROM, weekdayOnOrAfter, weekdayOnOrBefore } from './holidays';

function bankHolidays(year: number): Day[] {
  const christmas = weekdayOnOrAfter(dayOf(year, 12, 25));
  return [
    weekdayOnOrAfter(dayOf(year, 1, 1)),
    goodFriday(year),
    easterSunday(year) + 1,
    nthWeekday(1, MONDAY, year, 5), // Early May
    lastWeekday(MONDAY, year, 5), // Spring
    lastWeekday(MONDAY, year, 8), // Summer
    christmas,
    weekdayOnOrAfter(christmas + 1), // Boxing Day
  ];
}

/** The London Stock Exchange. */
export const XLON: CalendarRules = {
  firstDay: RULES_KNOWN_FROM,
  holidays: bankHolidays,
  earlyCloses: (year) => [weekdayOnOrBefore(dayOf(year, 12, 24)), weekdayOnOrBefore(dayOf(year, 12, 31))],
  exceptions: [
    ['2002-05-27', 'open', 'Spring bank holiday moved for the Golden Jubilee'],
    ['2002-06-03', 'closed', 'Golden Jubilee'],
    ['2002-06-04', 'closed', 'Spring bank holiday'],
    ['2011-04-29', 'closed', 'Royal wedding'],
    ['2012-05-28', 'open', 'Spring bank holiday moved for the Diamond Jubilee'],
    ['2012-06-04', 'closed', 'Spring bank holiday'],
    ['2012-06-05', 'closed', 'Diamond Jubilee'],
    ['2020-05-04', 'open', 'Early May bank holiday moved to VE Day'],
    ['2020-05-08', 'closed', '75th anniversary of VE Day'],
    ['2022-05-30', 'open', 'Spring bank holiday moved for the Platinum Jubilee'],
    ['2022-06-02', 'closed', 'Spring bank holiday'],
    ['2022-06-03', 'closed', 'Platinum Jubilee'],
    ['2022-09-19', 'closed', 'State funeral of Queen Elizabeth II'],
    ['2023-05-08', 'closed', 'Coronation of King Charles III'],
  ],
};
