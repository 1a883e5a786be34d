import { readBook } from '@plumbline/books';
import { isoDate, toDay } from '@plumbline/calendar';
import { bondBook, equityBook } from '@plumbline/simulator';
import { folderOf } from '../../../libs/books/test/files';
import { redo } from '../../../libs/engine/test/calculator';
import { backtested, filledOnce, observations, TestPlatform } from './harness';

let api: TestPlatform;

const period = { seed: 9, baseDate: '2024-04-30', lastDate: '2025-01-31' };
const book = Object.fromEntries([...equityBook({ ...period, stocks: 40 }), ...bondBook({ ...period, bonds: 60 })]);
const rebalancesOf = (index, query = {}) => api.list(`indexes/${index}/rebalances`, query);

const startWithBook = filledOnce((first) => first.load(book));

describe('a book of equities and bonds', () => {
  beforeEach(async () => (api = await startWithBook()));
  afterEach(() => api.stop());

  it('publishes in short steps, with restarts between, what a back-test gives, and recalculates it', async () => {
    for (let day = toDay('2024-04-29'), step = 0; day < toDay('2025-02-14'); day += 1 + (step++ % 13)) {
      await api.publish({ to: isoDate(day) });
      if (step % 12 === 0) await api.restart();
    }
    expect(await api.levels()).toEqual(await backtested(book));
    const before = await rebalancesOf('BSCB');
    expect(await api.send('POST', 'rebuilds')).toMatchObject({ indexes: 2, differences: [] });
    expect(await rebalancesOf('BSCB')).toEqual(before);
  });

  it('records a decision as an event, and shows it as pro-forma until it takes effect', async () => {
    await api.publish({ to: '2024-06-20' });
    const pending = await api.head();
    const [proForma] = await rebalancesOf('IIBBLPT', { status: 'pro-forma' });
    expect(proForma).toMatchObject({
      reference: '2024-05-17',
      announcement: '2024-06-12',
      proForma: '2024-06-14',
      date: '2024-06-21',
    });
    expect(proForma.targets.reduce((sum, { weight }) => sum + Number(weight), 0)).toBeCloseTo(1, 8);
    expect(await api.list('events', { index: 'IIBBLP', type: 'RebalanceDecided' })).toHaveLength(2);

    await api.publish({ to: '2024-06-21' });
    expect((await rebalancesOf('IIBBLP')).at(-1)).toEqual({ ...proForma, status: 'effective' });
    expect(await rebalancesOf('IIBBLP', { status: 'pro-forma', knownAt: pending })).toEqual([proForma]);
    expect((await api.list('levels/IIBBLP/2024-06-21/weights')).map(({ id }) => id)).toEqual(
      proForma.targets.map(({ id }) => id),
    );
    expect((await api.list('indexes/IIBBLP/divisor-changes')).at(-1)).toMatchObject({
      date: '2024-06-21',
      cause: 'rebalance',
    });
    expect(new Set((await rebalancesOf('BSCBQ')).map(({ ticker }) => ticker))).toEqual(new Set(['BSCBQ']));
  });

  it('lets no correction of a price that was read reach a later score or level', async () => {
    await api.publish({ to: '2024-09-30' });
    const ids = (await api.list('levels/IIBBLP/2024-09-30/weights')).slice(0, 5).map(({ id }) => id);
    await api.import(
      observations(
        ...['2023-06-30', '2024-07-31', '2024-09-30'].flatMap((date) => ids.map((id) => `${date},${id},77`)),
      ),
      { reason: 'Vendor' },
    );
    await api.publish();
    expect(await api.levels()).toEqual(await backtested(book));
  });
});

describe('that book, published to 11 July', () => {
  beforeAll(async () => {
    api = await startWithBook();
    await api.publish({ to: '2024-07-11' });
  });
  afterAll(() => api.stop());

  it.each(['IIBBLP', 'BSCBQ'])(
    "explains %s by constituent, with contributions that add up to the day's return",
    async (ticker) => {
      const [before, after] = await api.list('levels', { ticker, from: '2024-07-10' });
      const { trace } = await api.get(`levels/${ticker}/2024-07-11/explanation`);
      const total = (label, column) => {
        const { columns, rows } = trace.find((entry) => entry.label.startsWith(label) && entry.rows);
        return rows.reduce((sum, row) => sum + Number(row[columns.indexOf(column)]), 0);
      };
      expect(redo(trace)).toBeGreaterThan(1);
      expect(total('Return by', 'contribution')).toBeCloseTo(after.level / before.level - 1, 6);
      expect(total(ticker === 'IIBBLP' ? 'Constituents' : 'Bonds', 'value')).toBeCloseTo(
        Number(trace.find(({ symbol }) => /^(MV|Bonds)\(t\)/.test(symbol)).value),
        8,
      );
    },
  );

  it.each([
    ['IIBBLP', 'UK', ['2024-05-17']],
    ['BSCBQ', 'US', ['2024-06-14']],
  ])('says rule by rule why a security is in or out of %s', async (ticker, prefix, reviews) => {
    const held = await api.list(`levels/${ticker}/2024-07-11/weights`);
    const why = async (id) => (await api.get(`levels/${ticker}/2024-07-11/explanation`, { id })).security;
    const inside = await why(held[0].id);
    expect([inside.weight, inside.reviews.map(({ date }) => date)]).toEqual([held[0].weight, reviews]);
    expect(inside.reviews[0].rules.at(-1)).toMatchObject({
      label: 'Target weight',
      detail: expect.stringContaining('set by'),
    });

    const ids = book[prefix === 'UK' ? 'equities.csv' : 'bonds.csv'].slice(1).map((line) => line.split(',')[1]);
    const outside = await why(ids.find((id) => !held.some((each) => each.id === id)));
    expect([outside.weight, outside.reviews[0].rules.length > 3]).toEqual([undefined, true]);
    await expect(why('NOBODY')).rejects.toThrow('404 no security called "NOBODY"');
  });

  it('lists key dates for any year', async () => {
    expect((await api.list('indexes/IIBBLP/key-dates', { year: 2040 })).map(({ effective }) => effective)).toEqual([
      '2040-03-16',
      '2040-06-15',
      '2040-09-21',
      '2040-12-21',
    ]);
  });
});

const events = (...rows) => ['date,id,type,amount,ratio,price', ...rows];

describe('an event that makes no sense', () => {
  const BOND = 'date,id,issuer,country,currency,coupon,frequency,day_count,accrual_start,maturity,face,sp';
  const known = {
    ...observations('2024-01-02,A,100'),
    'b.csv': [BOND, '2024-01-02,B,I,US,USD,5,2,30/360,2020-01-15,2030-01-15,1000,A'],
  };
  beforeAll(async () => {
    api = await TestPlatform.start();
    await api.import(known);
  });
  afterAll(() => api.stop());

  it.each([
    [events('2024-01-03,Z,split,,2,'), 'line 2, column id: "Z" is an unknown security'],
    [events('2024-01-03,A,split,,0,'), 'line 2, column ratio: "0" is not a number above zero'],
    [events('2024-01-03,A,split,2,,'), 'line 2, column amount: has a value, but the type split takes none'],
    [
      events('2024-01-03,A,split,,2,', '2024-01-03,A,special-dividend,60,,'),
      'line 3, column amount: the special-dividend of A on 2024-01-03 is worth 60, which is not below its price of 50',
    ],
    [events('2024-01-03,B,dividend,1,,'), 'line 2, column type: B is a bond'],
    [
      events('2030-01-16,B,redemption,,,100'),
      'line 2, column date: the redemption on 2030-01-16 is after the maturity of B',
    ],
    [
      ['id,date,type,value', 'B,2031-01-15,call,100'],
      'line 2, column date: the call on 2031-01-15 is after the maturity of B',
    ],
    [
      [BOND, '2024-01-02,C,I,US,USD,5,2,30/360,2020-01-15,2030-01-15,1000,AAB'],
      'line 2, column sp: "AAB" is not a rating of S&P',
    ],
  ])('is refused by line, in an import and in a back-test: %#', async (lines, message) => {
    const head = await api.head();
    await expect(api.import({ 'x.csv': lines })).rejects.toThrow(`400 x.csv, ${message}`);
    expect(await api.head()).toBe(head);
    await expect(readBook(folderOf({ ...known, 'x.csv': lines }))).rejects.toThrow(message);
  });
});

describe('an event with the wrong terms', () => {
  beforeEach(async () => (api = await TestPlatform.start()));
  afterEach(() => api.stop());

  it('can be corrected, or cancelled, before it is published', async () => {
    const average = {
      id: 'PW',
      name: 'PW',
      methodology: 'price-weighted',
      currency: 'USD',
      calendar: 'XNYS',
      baseDate: '2024-01-02',
      baseValue: 100,
      decimals: 2,
      carryForwardDays: 0,
      parameters: { members: ['A'] },
    };
    await api.load(
      {
        ...observations('2024-01-02,A,100', '2024-01-03,A,50', '2024-01-04,A,50'),
        'e.csv': events('2024-01-03,A,split,,3,', '2024-01-04,A,split,,2,'),
        'pw.json': average,
      },
      { insist: true },
    );
    const mended = { 'e.csv': ['date,id,type,ratio,cancelled', '2024-01-03,A,split,2,', '2024-01-04,A,split,,true'] };
    await expect(api.import(mended)).rejects.toThrow('needs --reason');
    await api.import(mended, { reason: 'Wrong terms, and a duplicate' });
    await api.publish();
    expect((await api.list('levels')).map(({ level }) => level)).toEqual(['100.00', '100.00', '100.00']);
  });
});
