import type { CalendarRules } from '../calendar';
import { type Day, dayOf } from '../day';
import { FRIDAY, MONDAY, nthWeekday } from '../weekdays';
import {
  goodFriday,
  independenceDay,
  memorialDay,
  mondayIfSunday,
  RULES_KNOWN_FROM,
  thanksgiving,
  usChristmas,
  usHolidays,
  weekdayOnOrBefore,
} from './holidays';

/** Since 2021, a Good Friday that falls on the day of the US employment report has been a half day. */
function tradesOnGoodFriday(year: number): boolean {
  return year >= 2021 && goodFriday(year) === nthWeekday(1, FRIDAY, year, 4);
}

function holidays(year: number): Day[] {
  return [
    ...usHolidays(year),
    ...(tradesOnGoodFriday(year) ? [] : [goodFriday(year)]),
    nthWeekday(2, MONDAY, year, 10), // Columbus Day
    mondayIfSunday(dayOf(year, 11, 11)), // Veterans Day
  ];
}

function earlyCloses(year: number): Day[] {
  return [
    tradesOnGoodFriday(year) ? goodFriday(year) : goodFriday(year) - 1,
    weekdayOnOrBefore(memorialDay(year) - 1),
    weekdayOnOrBefore(independenceDay(year) - 1),
    thanksgiving(year) + 1,
    weekdayOnOrBefore(usChristmas(year) - 1),
    weekdayOnOrBefore(dayOf(year, 12, 31)),
  ];
}

/** SIFMA's recommendations for the US bond market. */
export const SIFMA: CalendarRules = {
  firstDay: RULES_KNOWN_FROM,
  holidays,
  earlyCloses,
  exceptions: [
    ['2012-10-30', 'closed', 'Hurricane Sandy'],
    ['2018-12-05', 'closed', 'Day of mourning for President George H. W. Bush'],
  ],
};
