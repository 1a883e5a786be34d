import { type Day, dayOf } from '../day';
import { isWeekend, lastWeekday, MONDAY, nthWeekday, SATURDAY, SUNDAY, THURSDAY, weekdayOf } from '../weekdays';

export const RULES_KNOWN_FROM: Day = dayOf(2002, 1, 1);

/** By the Gregorian computus: the Sunday after the Paschal full moon. */
export function easterSunday(year: number): Day {
  const goldenNumber = year % 19;
  const century = Math.floor(year / 100);
  const correction = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const age = (19 * goldenNumber + 15 + correction) % 30;
  const fullMoon = dayOf(year, 3, 21) + age - (age === 29 || (age === 28 && goldenNumber > 10) ? 1 : 0);
  return fullMoon + 7 - (weekdayOf(fullMoon) % 7);
}

export function goodFriday(year: number): Day {
  return easterSunday(year) - 2;
}

/** Sunday's holiday is kept on Monday; Saturday's is lost. */
export function mondayIfSunday(day: Day): Day {
  return weekdayOf(day) === SUNDAY ? day + 1 : day;
}

export function nearestWeekday(day: Day): Day {
  return weekdayOf(day) === SATURDAY ? day - 1 : mondayIfSunday(day);
}

export function weekdayOnOrAfter(day: Day): Day {
  return isWeekend(day) ? weekdayOnOrAfter(day + 1) : day;
}

export function weekdayOnOrBefore(day: Day): Day {
  return isWeekend(day) ? weekdayOnOrBefore(day - 1) : day;
}

export function memorialDay(year: number): Day {
  return lastWeekday(MONDAY, year, 5);
}

export function independenceDay(year: number): Day {
  return nearestWeekday(dayOf(year, 7, 4));
}

export function thanksgiving(year: number): Day {
  return nthWeekday(4, THURSDAY, year, 11);
}

export function usChristmas(year: number): Day {
  return nearestWeekday(dayOf(year, 12, 25));
}

/** The holidays that the US stock and bond markets share. */
export function usHolidays(year: number): Day[] {
  return [
    mondayIfSunday(dayOf(year, 1, 1)),
    nthWeekday(3, MONDAY, year, 1), // Martin Luther King Jr. Day
    nthWeekday(3, MONDAY, year, 2), // Washington's Birthday
    memorialDay(year),
    ...(year >= 2022 ? [nearestWeekday(dayOf(year, 6, 19))] : []), // Juneteenth
    independenceDay(year),
    nthWeekday(1, MONDAY, year, 9), // Labor Day
    thanksgiving(year),
    usChristmas(year),
  ];
}
