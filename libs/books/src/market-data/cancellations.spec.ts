import { isoDate } from '@plumbline/calendar';
import { folderOf, sourcesOf } from '../../test/files';
import { readBook } from '../book';
import { MarketData } from './market-data';

const HEADER = 'date,series,value,quality,cancelled';
const read = (...lines) => MarketData.read(sourcesOf({ 'a.csv': lines }));

it('leaves a cancelled value out of a back-test, which falls back on a lesser quality and takes any future date', async () => {
  const { facts } = await readBook(
    folderOf({
      'p.csv': [HEADER, '2099-01-05,A,1,,', '2099-01-06,A,9,,true', '2099-01-06,A,2,quote,no', '2099-01-07,A,,,TRUE'],
      't.csv': ['time,series,value,cancelled', '2099-01-05T10:00:00Z,A,3,', '2099-01-05T11:00:00Z,A,4,true'],
      'indexes/a.json': {
        ...{ id: 'T', name: 'T', methodology: 'decrement', currency: 'GBP', calendar: 'XLON', baseDate: '2099-01-05' },
        ...{ baseValue: 100, decimals: 2, carryForwardDays: 1, parameters: { parent: 'A', rate: 0, daysInYear: 360 } },
      },
    }),
  );
  const { values, lastKey } = facts.series.get('A');
  expect([[...values], isoDate(lastKey), [...facts.ticks.get('A').values]]).toEqual([[1, 2], '2099-01-06', [3]]);
});

it('reads a cancellation in another dialect', async () => {
  const { series } = await read('Date;Series;Value;Cancelled', '13.09.2024;A;1,5;WAHR', '16.09.2024;A;1,5;FALSCH');
  expect([0, 1].map((at) => series.observations.columns.get('A').text(at))).toEqual(['cancelled', '1.5']);
});

it.each([
  [['2024-09-13,A,1,,maybe'], /line 2, column cancelled: .*"maybe" is not true or false/],
  [['2024-09-13,A,cancelled,,'], /line 2, column value/],
  [['2024-09-13,A,1,,', '2024-09-13,A,1,,true'], /A has two values for 2024-09-13: cancelled here, and 1 on line 2/],
])('refuses %j', (rows, message) => expect(read(HEADER, ...rows)).rejects.toThrow(message));
