import { Calendar } from './calendar';
import { isoDate, toDay } from './day';
import { BUILT_IN_CALENDARS } from './exchanges';
import { easterSunday } from './exchanges/holidays';

const calendar = (name, amendments = []) => new Calendar(name, BUILT_IN_CALENDARS.get(name), amendments);

it.each([
  ['XNYS', '2021-06-18', 'open'],
  ['XNYS', '2022-06-20', 'closed'],
  ['XNYS', '2012-10-29', 'closed'],
  ['XNYS', '2025-01-09', 'closed'],
  ['XNYS', '2021-12-31', 'open'],
  ['XNYS', '2024-11-29', 'early_close'],
  ['XNYS', '2099-12-25', 'closed'],
  ['XCME', '2012-10-29', 'open'],
  ['XCME', '2025-01-09', 'closed'],
  ['SIFMA', '2021-04-02', 'early_close'],
  ['SIFMA', '2023-04-07', 'early_close'],
  ['SIFMA', '2025-01-09', 'open'],
  ['SIFMA', '2024-03-29', 'closed'],
  ['XLON', '2022-09-19', 'closed'],
  ['XLON', '2022-05-30', 'open'],
  ['XLON', '2021-12-28', 'closed'],
])('%s on %s is %s', (name, date, session) => {
  expect(calendar(name).session(toDay(date))).toBe(session);
});

it('finds Easter at its extremes, and in the years that need a correction', () => {
  expect([2008, 2038, 2049, 2076].map((year) => isoDate(easterSunday(year)))).toEqual([
    '2008-03-23',
    '2038-04-25',
    '2049-04-18',
    '2076-04-19',
  ]);
});

it('lets an amendment prevail over rules and exceptions', () => {
  const amended = calendar('XLON', [
    [toDay('2022-09-19'), 'open'],
    [toDay('2022-09-20'), 'closed'],
  ]);
  expect(isoDate(amended.next(toDay('2022-09-16')))).toBe('2022-09-19');
  expect(isoDate(amended.previous(toDay('2022-09-21'), 2))).toBe('2022-09-16');
  expect(amended.openDaysBetween(toDay('2022-09-16'), toDay('2022-09-21'))).toBe(2);
});
