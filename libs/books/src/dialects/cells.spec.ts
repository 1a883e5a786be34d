import { sourcesOf } from '../../test/files';
import { read } from '../../test/read';
import { formatted, sheetOf } from '../../test/sheets';
import { MarketData } from '../market-data/market-data';

const S = { series: 'S' };

describe('time stamps', () => {
  const closes = (...stamps) => ['Date,Close', ...stamps.map((stamp, at) => `${stamp},${at}`)];
  const daysOf = async (file, options = {}) => (await read(file, { ...S, ...options })).map((row) => row.slice(5, -4));
  const LONDON = closes(
    ...['2024-03-27 00:00', '2024-03-28 00:00', '2024-04-01 23:00', '2024-04-04 23:00', '2024-04-07 23:00'].map(
      (time) => `${time}:00+00:00`,
    ),
  );

  it.each([
    [LONDON, 'Europe/London', ['03-27', '03-28', '04-02', '04-05', '04-08']],
    [closes('2024-04-02T15:00:00Z'), 'Asia/Tokyo', ['04-03']],
    [closes('2024-04-07T16:00:00Z', '2024-04-08T16:00:00Z'), '+08:00', ['04-08', '04-09']],
    [closes('2024-04-05T05:00:00+09:00', '2024-04-06T05:00:00+09:00'), 'America/New_York', ['04-04', '04-05']],
    [['Timestamp,Price', '2024-04-02T22:00:00Z,0'], 'Europe/Berlin', ['04-03']],
  ])('needs the zone of %j', async (file, zone, days) => {
    await expect(daysOf(file)).rejects.toThrow(/may fall on another day.*--zone/);
    expect(await daysOf(file, { zone })).toEqual(days);
  });

  it("needs it in a layout's own dates too", async () => {
    const file = 'date,id,type,ratio\n2024-04-07T23:00:00Z,A,split,2';
    await expect(read(file)).rejects.toThrow('line 2, column date');
    expect(await read(file, { zone: 'Europe/London', isWholeBook: true })).toEqual([
      'date=2024-04-08 id=A type=split ratio=2',
    ]);
  });

  it.each([
    '00:00:00+01:00',
    '00:00:00Z',
    '16:00:00-04:00',
    '20:00:00Z',
    '21:00:00Z',
    '15:30:00Z',
    '04:00:00Z',
    '23:59:59Z',
    '23:00',
  ])('needs none for a weekday at %s', async (time) => {
    expect(await daysOf(closes(`2024-04-02 ${time}`))).toEqual(['04-02']);
  });

  it('needs none where a Friday shows that the week is whole', async () => {
    expect(await daysOf(closes('2024-01-11T22:00:00Z', '2024-01-12T22:00:00Z'))).toEqual(['01-11', '01-12']);
  });

  it('takes stamps that are all at midnight for dates, in any zone', async () => {
    expect(await daysOf(closes('2024-04-02T00:00:00Z'), { zone: 'America/New_York' })).toEqual(['04-02']);
  });

  it('reads a close at an epoch time', async () => {
    // 2024-04-01T23:00:00Z
    expect(await daysOf('time,close\n1712012400,0', { zone: 'Europe/London' })).toEqual(['04-02']);
  });

  it('still takes --zone for ticks where a day has several', async () => {
    expect(await read(closes('2024-04-02T10:00:00Z', '2024-04-02T11:00:00Z'), { ...S, zone: 'UTC' })).toEqual([
      '2024-04-02T10:00:00Z S 0',
      '2024-04-02T11:00:00Z S 1',
    ]);
  });
});

describe('prices in 32nds', () => {
  const valuesOf = async (prices, fractions?) =>
    (await read(['date,series,value', ...prices.map((price, at) => `2024-06-1${at},B,${price}`)], { fractions })).map(
      (row) => Number(row.split(' ')[2]),
    );

  it.each([
    // 16.5, 2.25 and 31.875 32nds
    [["108'165", "108'022", "99'318"], '32nds', [108.515625, 108.0703125, 99.99609375]],
    // 16, 16.5 and 16 5/8 32nds
    [['99-16', '99-16+', '99-165', '100'], '256ths', [99.5, 99.515625, 99.51953125, 100]],
    [["108'165"], 'none', [108165]],
  ])('reads %j only when told that they are %s', async (prices, fractions, expected) => {
    await expect(valuesOf(prices)).rejects.toThrow(`--fractions ${fractions}`);
    expect(await valuesOf(prices, fractions)).toEqual(expected);
  });

  it('reads Swiss thousands unasked', async () => {
    expect(await valuesOf(["11'165", "11'480", "11'165.50"])).toEqual([11165, 11480, 11165.5]);
  });

  it('does not take one slip for proof of thousands', async () => {
    const prices = ["108'165", "108'170", "108'365", "108'180", "108'185"];
    await expect(valuesOf(prices)).rejects.toThrow('may be a price in 32nds');
    await expect(valuesOf(prices, '32nds')).rejects.toThrow('line 4, column value: "108\'365" is not a price in 32nds');
  });
});

describe("a spreadsheet's times and dates", () => {
  it.each([
    ['ratio', formatted(121 / 1440, 'h:mm'), 'the cell D2 holds a time (02:01:00)'],
    ['ratio', formatted(25 / 24, '[h]:mm'), 'the cell D2 holds a time'],
    ['ratio', formatted(45_323, 'd-mmm'), 'the cell D2 holds a date (2024-02-01)'],
    ['amount', formatted(0.5, 'mm:ss'), 'the cell D2 holds a time'],
    ['amount', formatted(200_000, 'm/d/yy'), 'the cell D2 holds a date'],
    ['other', formatted(45_352, 'd-mmm'), 'the cell D2 holds a date (2024-03-01), where a name belongs'],
  ])('are no %s: %j', async (field, cell, message) => {
    for (const type of ['xlsx', 'biff8']) {
      const file = sheetOf(
        [
          ['date', 'id', 'type', field],
          ['2024-06-04', 'AAA', 'split', cell],
        ],
        type,
      );
      await expect(read(file)).rejects.toThrow(`line 2, column ${field}: ${message}`);
    }
  });
});

describe('downloads of dividends and splits', () => {
  const event = (date, terms) => `date=${date} id=S type=${terms}`;

  it.each([
    [
      'Date,Dividends\n2024-02-12 00:00:00-05:00,0.31\n2024-05-13 00:00:00-04:00,0.33',
      [event('2024-02-12', 'dividend amount=0.31'), event('2024-05-13', 'dividend amount=0.33')],
    ],
    [
      'Date,Stock Splits\n2024-06-04,4:1\n2024-06-05,1:10',
      [event('2024-06-04', 'split ratio=4'), event('2024-06-05', 'split ratio=0.1')],
    ],
    [
      'Date,Dividends,Stock Splits,Capital Gains\n2024-02-12,0.31,0.0,0.0\n2024-06-04,0.0,2.0,0.0',
      [event('2024-02-12', 'dividend amount=0.31'), event('2024-06-04', 'split ratio=2')],
    ],
    ['Date,Close,Dividends,Stock Splits\n2024-02-12,50,0.31,0', ['2024-02-12 S 50']],
    ['Date,Price,Dividend\n2024-02-12,50,0.31', ['2024-02-12 S 50']],
    ['Date,Dividend Yield\n2024-02-12,1.5', ['2024-02-12 S 1.5']],
  ])('reads %j', async (file, expected) => {
    expect(await read(file, S)).toEqual(expected);
  });

  it('counts the rows that have no event', async () => {
    const sources = sourcesOf({ file: 'Date,Dividends\n2024-02-12,N/A\n2024-05-13,0.33' });
    expect((await MarketData.read(sources, undefined, S)).files[0].reading).toContain(
      '1 row with no event passed over',
    );
  });

  it.each([
    ['file', 'Date,Dividends\n2024-02-12,0.31', {}, 'does not name their security'],
    ['file', 'Date,Stock Splits\n2024-06-04,1/2', S, '"1/2" is not a decimal number'],
    ['file', 'Ex-Date,Amount,Price\n2024-02-12,0.31,50', S, 'and no prices'],
    ['file', 'Pay Date,Dividend\n2024-02-12,0.31', S, 'and no prices'],
    ['file', 'date,action,value\n2024-02-12,DIVIDEND,0.31', S, 'and no prices'],
    ['file', 'Dividend history\nDate,Amount\n2024-02-12,0.31', S, 'and no prices'],
    ['AAA_dividends.csv', 'date,value\n2024-02-12,0.31', S, 'and no prices'],
    ['dividends.csv', 'Date,AAA,BBB\n2024-02-12,0.31,0', { isWholeBook: true }, 'and no prices'],
  ])('takes no prices from %s: %j', async (name, file, options, message) => {
    await expect(MarketData.read(sourcesOf({ [name]: file }), undefined, options)).rejects.toThrow(message);
  });
});
