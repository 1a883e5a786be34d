import { toDay } from '@plumbline/calendar';
import { NO_FACTS, seriesColumns } from '@plumbline/engine';
import { folderOf } from '../../test/files';
import { readBook, withRecordsOf } from '../book';
import { MarketData } from '../market-data/market-data';
import { sourceAt } from '../source';
import { PriceCheck } from './price-check';
import { unusualAmong } from './price-warning';

const DAYS = ['2024-06-03', '2024-06-04', '2024-06-05'];
const pricesOf = (values, series = 'AAA') => [
  'date,series,value',
  ...values.flatMap((value, at) => (value === undefined ? [] : [`${DAYS[at]},${series},${value}`])),
];
const eventsOf = (...rows) => ['date,id,type,amount,ratio,price,other', ...rows.map((row) => `2024-06-04,AAA,${row}`)];

async function warningsOf(values, events = [], options = {}) {
  const files = { 'prices.csv': pricesOf(values), ...(events.length > 0 && { 'events.csv': eventsOf(...events) }) };
  return (await readBook(folderOf(files), undefined, options)).warnings.map(({ message }) => message);
}

describe('a split', () => {
  it.each([
    [[100, 25], 4],
    [[100, 27], 4],
    [[5, 48], 0.1],
    [[90, 61], 1.5],
    [[100, 100], 1.05],
    [[100, 100], 0.9],
  ])('is taken with the prices %j and the ratio %d', async (prices, ratio) => {
    expect(await warningsOf(prices, [`split,,${ratio},,`])).toEqual([]);
  });

  it.each([
    [[25, 25], 4, 'adjusted for it already'],
    [[25, 24], 1.5, 'adjusted for it already'],
    [[50, 51], 0.1, 'adjusted for it already'],
    [[25, undefined, 26], 4, 'adjusted for it already'],
    [[100, 25], 0.25, 'upside down'],
  ])('is refused by its line with the prices %j and the ratio %d', async (prices, ratio, cause) => {
    await expect(warningsOf(prices, [`split,,${ratio},,`])).rejects.toThrow(
      new RegExp(`events.csv, line 2, column ratio: the split of AAA on 2024-06-04 .*${cause}.*--insist`),
    );
  });

  it('becomes a warning when it is insisted on', async () => {
    expect(await warningsOf([25, 25], ['split,,4,,'], { insist: true })).toEqual([
      expect.stringContaining('its prices, 25 on 2024-06-03 and 25 on 2024-06-04, show no such split'),
    ]);
  });

  it('is left alone until it has a price on each side', async () => {
    expect([await warningsOf([25], ['split,,4,,']), await warningsOf([undefined, 25], ['split,,4,,'])]).toEqual([
      [],
      [],
    ]);
  });
});

describe('a dividend', () => {
  it.each(['dividend', 'special-dividend'])('that is not below the price is refused (%s)', async (type) => {
    await expect(warningsOf([1000], [`${type},5000,,,`])).rejects.toThrow(
      `line 2, column amount: the ${type} of AAA on 2024-06-04 is worth 5000, which is not below its price of 1000`,
    );
  });

  it('is measured against the price after a split of the same day', async () => {
    await expect(warningsOf([100, 10], ['split,,10,,', 'dividend,20,,,'])).rejects.toThrow('its price of 10');
  });
});

describe('a large move', () => {
  it('is a warning with both prices', async () => {
    expect(await warningsOf([400, 100, 101])).toEqual([
      'AAA goes from 400 on 2024-06-03 to 100 on 2024-06-04: a fall of 75% that no event explains',
    ]);
  });

  it.each([
    [[100, 80], []],
    [[100, 60], ['special-dividend,40,,,']],
    [[100, 60], ['rights,,1,20,']],
    [[100, 60], ['spin-off,,1,,BBB']],
  ])('is none for %j after %j', async (prices, events) => {
    expect(await warningsOf(prices, events)).toEqual([]);
  });

  it('is what is left after the events', async () => {
    expect(await warningsOf([400, 100], ['split,,2,,'])).toEqual([
      expect.stringContaining('a fall of 50%, allowing for its split into 2 for 1, that'),
    ]);
  });

  const definition = (methodology, parameters, moveTolerance = 0.2) => ({
    ...{ id: 'IX', name: 'IX', methodology, currency: 'USD', calendar: 'XNYS', baseDate: DAYS[0], baseValue: 100 },
    ...{ decimals: 2, carryForwardDays: 1, parameters, governance: { moveTolerance } },
  });
  const tracker = (moveTolerance?) =>
    definition('decrement', { parent: 'AAA', rate: 0, daysInYear: 360 }, moveTolerance);
  const onRate = definition('volatility-target', {
    underlying: 'U',
    funding: 'F',
    rate: 'AAA',
    volatility: {},
    vaf: {},
  });

  it.each([
    ['a price', [4, 1], [tracker()], 'ignore', 1],
    ['a price within a wider tolerance', [4, 2], [tracker(0.6)], 'warn', 0],
    ['a rate that doubles', [8, 16], [onRate], 'warn', 0],
    ['a rate in another unit', [4.33, 433], [onRate], 'warn', 1],
    ['an unread series in a back-test', [400, 100], [], 'ignore', 0],
    ['an unread series in an import', [400, 100], [], 'warn', 1],
    ['an unread series that may be a rate', [0.25, 0.5], [], 'warn', 0],
  ])('of %s, %j, is judged by what reads it', async (_, values, definitions, unread, count) => {
    const { warnings, facts } = await readBook(folderOf({ 'prices.csv': pricesOf(values) }));
    expect(unusualAmong(warnings, definitions, facts, unread)).toHaveLength(count);
  });
});

describe('beside the record', () => {
  async function imported(lines, recordedPrices, recordedEvents = []) {
    const data = await MarketData.read([sourceAt(`${folderOf({ 'new.csv': lines })}/new.csv`)]);
    const recorded = { 'corporate-events': recordedEvents.map((fields) => ({ fields, position: 1 })) };
    const check = new PriceCheck(data, { ...NO_FACTS, records: withRecordsOf(data, recorded) }, {}, recorded);
    check.check(
      'AAA',
      seriesColumns(recordedPrices.map((value, at) => ({ key: toDay(DAYS[at]), value, position: 1 }))),
    );
    return check.conclude().map(({ date }) => date);
  }
  const split = { date: DAYS[1], id: 'AAA', type: 'split', ratio: '4' };

  it('refuses a new split that recorded prices contradict', async () => {
    await expect(imported(eventsOf('split,,4,,'), [25, 25])).rejects.toThrow('line 2, column ratio');
  });

  it('refuses a new price that contradicts a recorded split', async () => {
    await expect(imported(pricesOf([undefined, 25]), [25], [split])).rejects.toThrow(
      /new.csv, line 2: .*The event is on record/,
    );
  });

  it('says nothing again of what is on record', async () => {
    expect(await imported(eventsOf('split,,4,,'), [25, 25], [split])).toEqual([]);
    expect(await imported(pricesOf([25, 25, 99]), [25, 25, 99], [split])).toEqual([]);
  });

  it('measures a correction against the values on both sides', async () => {
    expect(await imported(pricesOf([undefined, 2500]), [25, 25, 25])).toEqual(DAYS.slice(1));
  });

  it('passes over a value that the file cancels', async () => {
    const lines = ['date,series,value,cancelled', `${DAYS[1]},AAA,,true`, `${DAYS[2]},AAA,26,`];
    expect(await imported(lines, [25, 2500])).toEqual([]);
  });
});
