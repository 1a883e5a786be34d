import { isoDate, toDay } from '@plumbline/calendar';
import { METHODOLOGY_NAMES } from '@plumbline/methodologies';
import { bondBook, composedBook, equityBook, marketBook, Random, volatilityBook } from '@plumbline/simulator';
import { figuresOf, rowsOf, shuffled, withOtherUnit, withRename, withSplit } from '../test/book-changes';

// The same market, written down in another way, must give the same levels and weights.

const SEEDS = Number(process.env.PLUMBLINE_SEEDS ?? 2);
const lastDate = '2024-10-15';

function volatility(seed) {
  const book = rowsOf(volatilityBook({ seed, baseDate: '2024-08-01', lastDate }));
  const decrement = book['indexes/SPFEVCID.json'];
  decrement.parameters = { ...decrement.parameters, parent: 'QQQ' };
  Object.assign(book['indexes/NXQR404.json'].parameters, { tradingCost: 0.001, financingRate: 0.02 });
  return { book, ids: ['QQQ', 'NDXNQER', 'SPTR', 'BOFAUCTR'], from: '2024-08-02' };
}

function equities(seed) {
  const book = rowsOf(equityBook({ seed, baseDate: '2024-06-28', lastDate, stocks: 25 }));
  Object.assign(book['indexes/IIBBLP.json'].parameters, { lookbackMonths: 6, maxWeight: 0.3 });
  const listed = book['equity-prices.csv'].filter(({ date, series }) => date === lastDate && series <= 'UK025');
  return { book, ids: listed.map(({ series }) => series), from: '2024-03-01' };
}

function average(seed) {
  const { book, ids } = equities(seed);
  const definition = { ...book['indexes/IIBBLP.json'], methodology: 'price-weighted', parameters: { members: ids } };
  return { book: { ...book, 'indexes/IIBBLP.json': definition }, ids, from: '2024-07-01' };
}

/** On recorded series alone, since a parent's levels have no splits or other units. */
function general(seed) {
  const all = rowsOf(composedBook({ seed, baseDate: '2024-08-01', lastDate }));
  const kept = ['BALANCED', 'LEVERAGED', 'NDXNQER', 'NXQR40EUR', 'OVERNIGHT'].map((id) => `indexes/${id}.json`);
  const book = Object.fromEntries(Object.entries(all).filter(([name]) => name.endsWith('.csv') || kept.includes(name)));
  book['indexes/BALANCED.json'].parameters.weights = { SPTR: 0.6, QQQ: -0.2, BOFAUCTR: 0.4 };
  book['indexes/LEVERAGED.json'].parameters.exposure = { targetVolatility: 0.1, max: 2, windows: [10, 30], lag: 1 };
  book['indexes/NXQR40EUR.json'].parameters.underlying = 'SPTR';
  return { book, ids: ['QQQ', 'SPTR', 'BOFAUCTR'], from: '2024-08-02' };
}

function wholeMarket(seed) {
  const book = rowsOf(marketBook({ seed, baseDate: '2024-06-28', lastDate, stocks: 25 }));
  const capped = book['indexes/MARKET.json'];
  capped.parameters.updates = { rebalanceMonths: [9], maintenanceMonths: [8] };
  const continuous = { ...capped, id: 'ALL', parameters: { weighting: 'market-value', updates: 'continuous' } };
  return { ...equities(seed), book: { ...book, 'indexes/ALL.json': continuous } };
}

function bonds(seed) {
  const book = rowsOf(bondBook({ seed, baseDate: '2024-06-30', lastDate, bonds: 60 }));
  const listed = book['bonds.csv'].filter(({ date, maturity }) => date < '2024-06-17' && maturity > lastDate);
  return { book, ids: [...new Set(listed.map(({ id }) => id))], from: '2024-06-17' };
}

/** A day for each security: often that of one of its own events, where the order of things matters most. */
function draws({ book, ids, from }, random) {
  const events = Object.values(book).flatMap((rows) => (Array.isArray(rows) ? rows.filter(({ type }) => type) : []));
  return ids.map((id) => {
    const own = events.filter((event) => event.id === id && event.date >= from && event.date <= lastDate);
    const taken = own.filter(({ type }) => type === 'split').map(({ date }) => date);
    const anyDay = () => isoDate(toDay(from) + random.below(toDay(lastDate) - toDay(from)));
    let date = own.length > 0 && random.chance(0.5) ? random.pick(own).date : anyDay();
    while (taken.includes(date)) date = anyDay();
    return [id, date];
  });
}

/** Each change writes a file of its own, which the next would overwrite. */
const each = (change) => (market, random) =>
  draws(market, random).reduce((book, [id, date]) => {
    const { 'split.csv': split = [], 'unit.csv': unit = [], ...rest } = change(book, id, date, random);
    return { ...rest, [`split-${id}.csv`]: split, [`unit-${id}.csv`]: unit };
  }, market.book);

const CHANGES = {
  'a split': each((book, id, date, random) =>
    withSplit(book, id, date, random.pick([0.1, 0.5, ...(id === 'NDXNQER' ? [] : [2, 3, 10])])),
  ),
  'a change of quote unit': each(withOtherUnit),
  // The prefix also changes the order of the ids.
  'a rename': each((book, id, date, random) => withRename(book, id, date, `${random.pick(['A', 'Z'])}~${id}`)),
  'a reordering of rows': ({ book }, random) => shuffled(book, random),
};

// A split changes a price-weighted index's weights by design, and a bond has neither splits nor a quote unit.
const MARKETS = [
  ['one underlying', volatility, Object.keys(CHANGES)],
  ['tilted equities', equities, Object.keys(CHANGES)],
  ['general methodologies', general, Object.keys(CHANGES)],
  ['capitalisation-weighted equities', wholeMarket, Object.keys(CHANGES)],
  ['a price average', average, ['a change of quote unit', 'a rename', 'a reordering of rows']],
  ['bonds', bonds, ['a rename', 'a reordering of rows']],
] as const;

it('has a market for every methodology', () => {
  const used = MARKETS.flatMap(([, market]) => Object.values(market(1).book).flatMap((file) => file.methodology ?? []));
  expect(new Set(used)).toEqual(new Set(METHODOLOGY_NAMES));
});

it.each([volatility, equities])('tells revision 1, in which a split does change them (%#)', async (marketOf) => {
  const market = marketOf(1);
  for (const file of Object.values(market.book)) if (file.methodology) file.revision = 1;
  const [before, after] = [await figuresOf(market.book), await figuresOf(CHANGES['a split'](market, new Random(1)))];
  expect([...before].some(([name, value]) => Math.abs(after.get(name) / value - 1) > 0.1)).toBe(true);
});

describe.each(MARKETS)('in a market of %s', (_, marketOf, changes) => {
  it.each(changes)('%s changes no level or weight', async (change) => {
    for (let seed = 1; seed <= SEEDS; seed++) {
      const market = marketOf(seed);
      const expected = await figuresOf(market.book);
      const found = await figuresOf(CHANGES[change](market, new Random(seed)), (id) => id.replace(/^.~/, ''));
      expect(expected.size).toBeGreaterThan(100);
      expect([...found.keys()].sort()).toEqual([...expected.keys()].sort());
      // Room for a level's last place, and for units that a rulebook rounds.
      const differs = ([name, value]) =>
        Math.abs(found.get(name) - value) > (name.split(' ').length > 2 ? 1e-5 : 2e-5 * value);
      expect(
        [...expected]
          .filter(differs)
          .slice(0, 3)
          .map(([name, value]) => `seed ${seed}, ${name}: ${found.get(name)}, not ${value}`),
      ).toEqual([]);
    }
  });
});
