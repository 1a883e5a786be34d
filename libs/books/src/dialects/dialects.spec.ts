import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import { LAYOUTS } from '../../test/dialects';
import { read } from '../../test/read';

const S = { series: 'S' };

it.each([
  ['Date,Adj Close,Close\n2024-01-02,1,2', S, ['2024-01-02 S 2']],
  ['Volume,Day,Last\n20240102,2024-01-03,4.5%', S, ['2024-01-03 S 4.5']],
  ['2024-01-02,(1.5)\n2024-01-03,N/A\nTotal,3', S, ['2024-01-02 S -1.5']],
  ['Rates, daily, in percent, simulated\nDATE,DFF\n2024-01-02,5', {}, ['2024-01-02 DFF 5']],
  ['DATE,DFF\n01/02/2024,5', { dateOrder: 'mdy' }, ['2024-01-02 DFF 5']],
  ['Date;A\n2024-01-02;1.234', { decimal: 'comma' }, ['2024-01-02 A 1234']],
  ['Date;Hoch;Schluss\n2. März 2024;1,5;1.234', S, ['2024-03-02 S 1234']],
  [
    'Date,A,B\n2024-01-02,1,\n2024-01-03,2,3',
    { allColumns: true },
    ['2024-01-02 A 1', '2024-01-03 A 2', '2024-01-03 B 3'],
  ],
  ['A,,,B\nDate,Close,,Date,Close\n2024-01-02,1,,2024-01-05,2', { ...S, column: '5' }, ['2024-01-05 S 2']],
  [
    'time,series,value\n1704209100123,A,1\n1704209101,A,2',
    {},
    ['2024-01-02T15:25:00.123Z A 1', '2024-01-02T15:25:01Z A 2'],
  ],
  ['Time,Price\n7/23/2024 3:25 PM,1', { ...S, zone: 'America/New_York' }, ['2024-07-23T19:25:00Z S 1']],
  [
    `${LAYOUTS[4].split('\n')[0]}\n2024-01-23,A,Acme,Banks,United Kingdom,Large,GBp,"1,500,000",85%,Yes`,
    {},
    [
      'date=2024-01-23 id=A company=Acme sector=Banks country=GB size=large currency=GBX shares=1500000 float=0.85 member=true',
    ],
  ],
])('reads %j', async (text, options, expected) => {
  expect((await read(text, options)).map((line) => line.replace(/(\.\d{3})000Z/, '$1Z'))).toEqual(expected);
});

const twoSheets = utils.book_new(utils.aoa_to_sheet([['2024-01-02', 1]]), 'One');
utils.book_append_sheet(twoSheets, utils.aoa_to_sheet([['2024-01-02', 2]]), 'Two');

it('takes the sheet that is named, and asks if there are several', async () => {
  const bytes = write(twoSheets, { type: 'buffer', bookType: 'xlsx' });
  await expect(read(bytes, S)).rejects.toThrow('"One" or "Two" with --sheet');
  expect(await read(bytes, { ...S, sheet: 'two' })).toEqual(['2024-01-02 S 2']);
  bytes.writeUInt32LE(1e9, bytes.indexOf('PK\x01\x02', 0, 'latin1') + 24);
  await expect(read(bytes, S)).rejects.toThrow(/at most 128 MiB|no spreadsheet/);
});

it.each([
  ['Date,Close\n01/02/2024,1\n01/03/2024,2', S, 'line 2: "01/02/2024" is ambiguous'],
  ['Date,Close\n24-01-30,1\n24-01-31,2\n24-02-01,3', S, 'fits dmy and ymd'],
  ['Date,Close\n13/01/2024,1\n01/14/2024,2', S, 'line 3, column Date: "01/14/2024" is not a real date'],
  ['Date,Close\n2024-01-02,"1,234"', S, '--decimal'],
  ['Date;Close\n2024-01-02;1,5\n2024-01-03;1.5', S, 'line 3, column Close'],
  ['Date,Close\n2024-01-02,1,234.5', S, 'line 2: the row has 3 cells'],
  ['Date,Close\n2024-01-02,1.2K\n2024-01-03,1', S, 'line 2, column Close'],
  ['Date,Close\n2024-01-02,1\nsoon,2\n2024-01-04,3', S, 'line 3, column Date'],
  ['Date,Close\nsoon,2\n2024-01-04,3', S, 'line 2: "soon" is not a real date'],
  ['Date,Close\n2024-01-02,1\n31 Feb 2024,2', S, 'line 3'],
  ['Date,Close\n2024-01-02,1\n2024-01-02,2', S, 'two values for 2024-01-02'],
  ['Date,Bid,Ask\n2024-01-02,1,2', S, '--column: "Bid" or "Ask"'],
  ['Date,Close\n2024-01-02,1', {}, '--series'],
  ['Date,Symbol,Close\n2024-01-02,A,1\n2024-01-03,B,2', S, 'both "A" and "B"'],
  ['time,series,value\n2024-11-03 01:30,A,1', { zone: 'America/New_York' }, 'whose clocks change then'],
  ['time,series,value\n2024-11-03 01:30,A,1', {}, '--zone'],
  [Buffer.from('date,series,value\n2024-01-02,\xcc\xee\xe2\xe5,1', 'latin1'), {}, 'save it again as UTF-8'],
  ['<!DOCTYPE html><p>Sign in</p>', S, 'a web page'],
  [gzipSync('Date,Close\n2024-01-02,1').subarray(0, 20), S, 'cut short'],
  [gzipSync(Buffer.alloc(40_000_000, `${' '.repeat(99_999)}\n`)), S, 'at most 200 times'],
])('refuses a file: %#', async (content, options, message) => {
  await expect(read(content, options)).rejects.toThrow(message);
});
