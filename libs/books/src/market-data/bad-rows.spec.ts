import { folderOf, sourcesOf } from '../../test/files';
import { readBook } from '../book';
import { MarketData } from './market-data';

const HEADER = 'id,date,type,value';
const refusalOf = (rows) => MarketData.read(sourcesOf({ 's.csv': [HEADER, ...rows] })).catch((error) => error);

it('names every bad row of a file, under the first', async () => {
  const refusal = await refusalOf([
    'A,2025-01-15,call,100',
    'B,2025-01-15,put,100',
    'C,2025-01-15,sink,101',
    'A,2025-01-15,call,102',
  ]);
  expect(refusal.place).toEqual({ file: 's.csv', line: 3, column: 'type' });
  expect(refusal.message.split('\n')).toEqual([
    's.csv, line 3, column type: "put" is not call, coupon or sink.',
    '2 more rows are refused:',
    's.csv, line 4, column value: is a percentage, and must be at most 100.',
    's.csv, line 5: the row for A, 2025-01-15, call is given twice, and differently on line 2.',
  ]);
});

it('says no more of a single bad row', async () => {
  const { message } = await refusalOf(['B,2025-01-15,put,100', 'A,2025-01-15,call,100']);
  expect(message).toBe('s.csv, line 2, column type: "put" is not call, coupon or sink');
});

it('names each damaged row once, before a bad cell', async () => {
  const { message } = await refusalOf([
    'A,2025-01-15,put,100',
    'B,2025-01-15,call',
    'Total',
    'C,2025-01-15,call,100',
    'D,soon,call,100',
    'E,2025-02-30,call,100',
  ]);
  expect(message.match(/(?<=line )\d+/g)).toEqual(['3', '2', '4', '6', '7']);
});

it.each([
  [50, false],
  [500, true],
])('names 50 of %i bad rows', async (count, saysMore) => {
  const { message } = await refusalOf(Array.from({ length: count }, (_, at) => `B${at},2025-01-15,put,100`));
  expect(message.match(/, line /g)).toHaveLength(50);
  expect(message.endsWith('There are more, and only 50 are named.')).toBe(saysMore);
});

it('names every row that makes no sense beside the other files, and lets a perpetual be called', async () => {
  const book = folderOf({
    'indexes/X.json': {
      ...{ id: 'X', name: 'X', methodology: 'price-weighted', currency: 'USD', calendar: 'XNYS' },
      ...{ baseDate: '2024-01-02', baseValue: 100, decimals: 2, carryForwardDays: 1, parameters: { members: ['A'] } },
    },
    'bonds.csv': [
      'date,id,issuer,country,currency,coupon,frequency,day_count,accrual_start,maturity,face',
      '2024-01-02,P,Acme,US,USD,6,2,30/360,2023-05-15,,600',
    ],
    's.csv': [HEADER, 'A,2025-01-15,call,100', 'P,2060-01-15,call,100', 'B,2025-01-15,call,100'],
  });
  const { message } = await readBook(book).catch((error) => error);
  expect(message.match(/line \d+, column id/g)).toEqual(['line 2, column id', 'line 4, column id']);
});
