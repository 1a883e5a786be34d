import { BUILT_IN_CALENDARS, Calendar, isoDate, isWeekend, toDay } from '@plumbline/calendar';
import { reference, rowsIn } from './reference';

const DISPUTED = ['2004-06-11', '2007-04-06', '2010-04-02', '2012-04-06', '2015-04-03'];

// The sources list early closes only within these dates.
it.each([
  ['XNYS', '2002-01-01', '2030-12-31', []],
  ['XCME', '2002-01-01', '2030-12-31', []],
  ['XLON', '2002-01-01', '2023-09-30', []],
  ['SIFMA', '2019-01-01', '2027-12-31', DISPUTED],
])('%s agrees on every weekday', (name, earlyFrom, earlyTo, disputed) => {
  const rows = rowsIn(reference('data', 'calendars', `${name}.csv`));
  const expected = new Map(rows.map(({ date, kind }) => [date, kind]));
  const calendar = new Calendar(name, BUILT_IN_CALENDARS.get(name));
  const differences = [];
  for (let day = toDay('2002-01-01'); day <= toDay(`${rows.at(-1).date.slice(0, 4)}-12-31`); day++) {
    const date = isoDate(day);
    const isListed = date >= earlyFrom && date <= earlyTo;
    const session = calendar.session(day) === 'early_close' && !isListed ? 'open' : calendar.session(day);
    if (!isWeekend(day) && !disputed.includes(date) && session !== (expected.get(date) ?? 'open'))
      differences.push(`${date} ${session}`);
  }
  expect(rows.length).toBeGreaterThan(250);
  expect(differences).toEqual([]);
});
