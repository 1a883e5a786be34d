import { isoDate } from '@plumbline/calendar';
import fc from 'fast-check';
import { sourcesOf } from '../../test/files';
import { csvLine } from '../write-csv';
import { MarketData } from './market-data';
import { ValueLog } from './value-log';

const read = (files) => MarketData.read(sourcesOf(files));
const valuesIn = async (content) =>
  [...(await read({ 'a.csv': content })).series.observations.columns.values()].flatMap((column) =>
    Array.from(column.keys, (day, at) => `${isoDate(day)} ${column.name} ${column.text(at)}`),
  );

const CLEAN = 'date,series,value\n2024-01-02,É,1.50\n2024-01-03,É,-0.25\n';

it.each([
  ['clean', CLEAN],
  ['with a byte-order mark', `\uFEFF${CLEAN}`],
  ['in UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['with Windows line ends', CLEAN.replaceAll('\n', '\r\n')],
  ['with old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ['with no last line end', CLEAN.trim()],
  ['with semicolons', CLEAN.replaceAll(',', ';')],
  ['with tabs', CLEAN.replaceAll(',', '\t')],
  ['quoted', CLEAN.replace(/[^,\n]+/g, '"$&"')],
  ['with stray spaces, empty rows and empty columns', `\n${CLEAN.replaceAll(',', ' , ').replaceAll('\n', ',\n,,\n')}`],
  [
    'in another order and case, with a repeat',
    'Value,DATE,Series\n-0.25,2024-01-03,É\n1.50,2024-01-02,É\n1.5,2024-01-02,É\n',
  ],
  ['with a day that has no value', `${CLEAN}2024-01-04,É,#N/A\n2024-01-05,É,\n`],
])('reads a file %s', async (_, content) => {
  expect(await valuesIn(content)).toEqual(['2024-01-02 É 1.50', '2024-01-03 É -0.25']);
});

it.each([
  ['2024-02-30,A,1', 'a.csv, line 4, column date: "2024-02-30" is not a real date'],
  ['2024-01-04,A,abc', 'a.csv, line 4, column value: "abc" is not a decimal number'],
  ['2024-01-04,A,1e999', 'line 4, column value'],
  ['2024-01-04,A,0x10', 'line 4, column value'],
  ['2024-01-04,,1', 'line 4, column series: is empty'],
  ['2024-01-04,A,1,5', 'line 4: the row has 4 cells, and the header has 3'],
  ['2024-01-04,A', 'line 4: the row has 2 cells'],
  ['2024-01-04,"A,1', 'line 4: a quote is never closed'],
  ['2024-01-02,É,1.51', 'a.csv, line 4: É has two values for 2024-01-02: 1.51 here, and 1.50 on line 2'],
])('refuses the row %s', async (row, message) => {
  await expect(valuesIn(CLEAN + row)).rejects.toThrow(message);
});

it.each([
  ['', 'a.csv: the file is empty'],
  ['calendar,date,knid\n', 'line 1: the header matches no file layout. The nearest is calendars'],
  ['date,series,value,value\n', 'names the column "value" twice'],
  ['time,series,value\n2024-01-02T10:00:00,A,1', 'line 2, column time'],
  [
    'calendar,date,kind\nX,2024-01-05,open\nX,2024-01-05,closed',
    'line 3: the row for X, 2024-01-05 is given twice, and differently on line 2',
  ],
  [
    'date,series,kind,reason\n2024-01-05,A,trading,"two\nlines"\n2024-01-08,A,storm,',
    'line 4, column kind: "storm" is not trading, exchange',
  ],
  [`date,series,value\n${'x'.repeat(2_000_000)}`, 'line 2: a row may hold at most'],
])('refuses a file: %#', async (content, message) => {
  await expect(read({ 'a.csv': content })).rejects.toThrow(message);
});

it('finds two values for one day across files', async () => {
  await expect(read({ 'a.csv': CLEAN, 'b.csv': 'date,series,value\n2024-01-03,É,7' })).rejects.toThrow(
    'b.csv, line 2: É has two values for 2024-01-03: 7 here, and -0.25 on line 3 of a.csv',
  );
});

it.each(['\n', '\r\n'])('counts lines across the blocks of a long file: %j', async (end) => {
  const rows = Array.from({ length: 60_000 }, (_, n) => `${isoDate(n)},${n % 20_000 === 0 ? '"A"' : 'A'},${n}`);
  await expect(valuesIn(['date,series,value', ...rows, 'oops,A,1'].join(end))).rejects.toThrow(
    'line 60002, column date',
  );
});

it('gives back any decimal text exactly, with the double that it stands for', () => {
  const decimal = fc.stringMatching(/^[+-]?[0-9]{1,18}(\.[0-9]{1,18})?(e-?[0-9])?$/);
  fc.assert(
    fc.property(fc.oneof(decimal, fc.stringMatching(/^-?[0-9]{1,4}\.[0-9]{1,9}$/)), (text) => {
      const log = new ValueLog();
      expect(log.add(log.open('A'), 1, text, 1)).toBe(true);
      const [column] = log.drain();
      expect([column.text(0), column.values[0]]).toEqual([text, Number(text)]);
    }),
    { seed: 2, numRuns: 1000, examples: [['1234.567890123456789'], ['-0.00'], ['007']] },
  );
});

it('writes text that a spreadsheet cannot run', () => {
  expect(csvLine(['=1+1', '-1.5', '@x', 'a,"b"', '-x'])).toBe(`'=1+1,-1.5,'@x,"a,""b""",'-x\n`);
});
