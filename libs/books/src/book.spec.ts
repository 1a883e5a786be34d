import { backtest } from '@plumbline/engine';
import { folderOf, sourcesOf } from '../test/files';
import { formatted, sheetOf } from '../test/sheets';
import { readBook } from './book';
import { endsOfFiles } from './market-data/file-ends';
import { MarketData } from './market-data/market-data';

const PRICES = ['date,series,value', '2024-06-03,AAA,100', '2024-06-03,BBB,100', '2024-06-04,BBB,100'];
const equities = (unit) => [
  'date,id,company,sector,country,size,currency,shares,float,member',
  `2024-01-02,AAA,Acme,Energy,GB,large,${unit},1000,1,true`,
];
const dividend = (amount, heading = 'amount') => [`date,id,type,${heading}`, `2024-06-04,AAA,dividend,${amount}`];

const bookOf = (files, options?) =>
  readBook(
    folderOf({
      'indexes/IX.json': {
        ...{ id: 'IX', name: 'Example', methodology: 'price-weighted', currency: 'USD', calendar: 'XNYS' },
        ...{ baseDate: '2024-06-03', baseValue: 1000, decimals: 4, carryForwardDays: 5 },
        parameters: { members: ['AAA', 'BBB'] },
      },
      'prices.csv': PRICES,
      ...files,
    }),
    undefined,
    options,
  );

it('takes the split from a download of splits', async () => {
  const { catalogue, facts } = await bookOf({
    'prices.csv': [...PRICES, '2024-06-04,AAA,50'],
    'AAA_splits.csv': 'Date,Stock Splits\n2024-06-04 00:00:00-04:00,2.0',
  });
  const [{ days }] = backtest(catalogue, facts);
  // AAA only splits, from 100 to 50.
  expect(days.at(-1).levels[0].level).toBe('1000.0000');
});

describe('a stated unit', () => {
  it.each([
    [
      'GBX',
      dividend('£0.50'),
      'line 2, column amount: 0.50 is in pounds (GBP), but AAA is quoted in pence (GBX); write it as 50',
    ],
    ['GBX', dividend('GBP 0.50'), 'write it as 50'],
    ['GBX', dividend('0.50', 'Amount (£)'), 'write it as 50'],
    ['GBX', dividend('0.50,GBP', 'amount,currency'), 'write it as 50'],
    [
      'GBX',
      sheetOf([
        ['date', 'id', 'type', 'amount'],
        ['2024-06-04', 'AAA', 'dividend', formatted(0.5, '[$£-809]0.00')],
      ]),
      'write it as 50',
    ],
    ['GBP', dividend('50p'), 'write it as 0.5'],
    ['GBP', dividend('50 GBp'), 'write it as 0.5'],
    ['GBX', dividend('$0.50'), 'is in $, but AAA is quoted in pence'],
    ['USD', dividend('C$0.50'), 'is in CAD, but AAA is quoted in USD'],
    ['GBX', ['date,id,type,ratio,price', '2024-06-04,AAA,rights,0.5,£1'], 'column price: 1 is in pounds'],
    ['GBX', ['date,id,type,ratio', '2024-06-04,AAA,split,£1'], 'ratio is no sum of money'],
    ['GBX', ['date,series,value', '2024-06-04,AAA,£1.00'], 'write it as 100'],
    ['GBX', ['date,series,value', '2024-06-04,AAA,1.5%'], 'is in percent'],
    [undefined, dividend('£0.50'), 'no row of equities says'],
    [undefined, dividend('€0.50'), 'is taken to be quoted in USD'],
    [undefined, ['date,series,value', '2024-06-04,AAA,£1.00'], 'no row of equities says'],
    [undefined, ['date,series,value', '2024-06-04,X,$1', '2024-06-05,X,€1'], 'line 3, column value: 1 is in EUR'],
  ])('is refused on a stock in %s: %#', async (unit, file, message) => {
    await expect(bookOf({ 'more.csv': file, ...(unit && { 'equities.csv': equities(unit) }) })).rejects.toThrow(
      message,
    );
  });

  it.each([
    ['GBX', '0.5p'],
    ['GBp', 'GBX 0.5'],
    ['GBP', '£0.5'],
    ['CAD', '$0.5'],
    [undefined, '$0.5'],
  ])('is taken on a stock in %s: %s', async (unit, amount) => {
    const { facts } = await bookOf({ 'more.csv': dividend(amount), ...(unit && { 'equities.csv': equities(unit) }) });
    expect(facts.records['corporate-events'][0].fields.amount).toBe('0.5');
  });

  it.each(['AAA(P)', 'AAA (USD)'])('is in order in the heading %s', async (heading) => {
    const data = await MarketData.read(sourcesOf({ a: [`Date,${heading}`, '2024-06-04,1'] }), undefined, {
      series: 'AAA',
    });
    expect(data.files[0].units.map(({ unit }) => unit)).toEqual(heading.match(/USD/g) ?? []);
  });

  it("is that of the figure's own date", async () => {
    const files = { 'equities.csv': [...equities('GBX'), equities('GBP')[1].replace('01-02', '06-04')] };
    await expect(bookOf({ ...files, 'more.csv': dividend('£0.5') })).resolves.toBeDefined();
    await expect(bookOf({ ...files, 'more.csv': dividend('50p') })).rejects.toThrow('write it as 0.5');
  });
});

it.each([
  [['date,series,value', '2024-06-04,aaa,110'], 'aaa'],
  [['date,series,value', '2024-06-04,A AA,110'], 'A AA'],
  [['time,series,value', '2024-06-04T10:00:00Z,Aaa,110'], 'Aaa'],
  [['date,series,kind', '2024-06-04,aaa,trading'], 'aaa'],
])('refuses a second spelling of a name, unless told: %j', async (file, name) => {
  await expect(bookOf({ 'z.csv': file })).rejects.toThrow(
    `z.csv, line 2: "${name}" differs only by letter case or spacing from "AAA"`,
  );
  await expect(bookOf({ 'z.csv': file }, { distinctNames: true })).resolves.toBeDefined();
});

it('names the bad rows of every file of prices at once', async () => {
  const { message } = await bookOf({
    'a.csv': ['date,series,value', '2024-06-05,AAA,x', '2024-06-06,AAA,1', '2024-06-31,AAA,1', '2024-06-06,AAA,2'],
    'b.csv': ['Date,Close', '2024-06-05,1', '2024-06-06,y'],
    'c.csv': '',
  }).catch((error) => error);
  expect(message.match(/\w\.csv(, line \d)?(?=[:,])/g)).toEqual([
    'a.csv, line 2',
    'a.csv, line 4',
    'a.csv, line 5',
    'b.csv, line 3',
    'c.csv',
  ]);
});

it('gives one name to no two securities, across files', async () => {
  const sources = sourcesOf({ a: 'Date,Symbol,Close\n2024-06-03,A,1', b: 'Date,Symbol,Close\n2024-06-04,B,1' });
  await expect(MarketData.read(sources, undefined, { series: 'S' })).rejects.toThrow('it holds "B", and a holds "A"');
});

it('shows the ends of each file, in the order of its lines', async () => {
  const newestFirst = Array.from({ length: 9 }, (_, at) => `2024-06-${20 - at},${at}`);
  const data = await MarketData.read(sourcesOf({ a: ['Date,X', ...newestFirst], b: dividend(1) }));
  const [first, second] = endsOfFiles(data);
  expect(first.map(({ line }) => line)).toEqual([2, 3, 4, 8, 9, 10]);
  expect(first[5].fields).toEqual({ date: '2024-06-12', series: 'X', value: '8' });
  expect(second).toEqual([{ line: 2, fields: { date: '2024-06-04', id: 'AAA', type: 'dividend', amount: '1' } }]);
});
