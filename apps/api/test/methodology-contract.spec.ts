import { verifyExtract } from '@plumbline/extracts';
import { METHODOLOGY_NAMES, methodologyOf } from '@plumbline/methodologies';
import { bondBook, type BookFiles, composedBook, equityBook, marketBook, volatilityBook } from '@plumbline/simulator';
import { redo } from '../../../libs/engine/test/calculator';
import { keyOf, unzip } from './archives';
import { Committee } from './committee';
import { backtested, type Json, observations, TestPlatform, tracker } from './harness';

// What every registered methodology must give its users. The tests of one case run in order, on one platform.

interface Case {
  readonly book: BookFiles;
  readonly index: string;
  readonly ticker?: string;
  /** Replace the example's. */
  readonly definition?: object;
  /** The indexes that it stands on, parents first. */
  readonly parents?: readonly string[];
  /** A recorded series that moves it. By default, its first holding. */
  readonly input?: string;
  /** The same for July, under the new version. */
  readonly laterInput?: string;
  /** Parameters of a new version. */
  readonly change: object;
}

const days = { seed: 7, baseDate: '2024-04-30', lastDate: '2024-07-31' };
const [volatility, composed] = [volatilityBook(days), composedBook(days)];
const stocks = { ...days, stocks: 30 };

const CASES: Readonly<Record<string, Case>> = {
  basket: {
    book: composed,
    index: 'BALANCED',
    parents: ['OVERNIGHT'],
    input: 'SPTR',
    laterInput: 'QQQ',
    change: { weights: { QQQ: 0.5, OVERNIGHT: 0.3 } },
  },
  'capitalisation-weighted': {
    book: marketBook(stocks, { weighting: 'market-value', updates: 'continuous' }),
    index: 'MARKET',
    change: { weighting: 'equal' },
  },
  'compounded-rate': { book: composed, index: 'OVERNIGHT', input: 'DFF', laterInput: 'DFF', change: { spread: 0.01 } },
  currency: {
    book: composed,
    index: 'NXQR40EUR',
    definition: { parameters: { underlying: 'SPTR', underlyingCurrency: 'USD' } },
    input: 'EURUSD',
    change: { underlying: 'QQQ' },
  },
  decrement: {
    book: volatility,
    index: 'SPFEVCID',
    parents: ['SPFEVCI'],
    input: 'SPTR',
    laterInput: 'SPTR',
    change: { rate: 0.05 },
  },
  exposure: {
    book: composed,
    index: 'LEVERAGED',
    definition: { tick: 0.05 },
    change: { exposure: { targetVolatility: 0.1, max: 1, windows: [20], lag: 2 } },
  },
  'factor-tilt': { book: equityBook(stocks), index: 'IIBBLP', change: { rebalanceMonths: [6, 7] } },
  'intraday-volatility-control': { book: volatility, index: 'SPFEVCI', change: { maxWeight: 0.3 } },
  'price-weighted': {
    book: volatility,
    index: 'IIQQQ15',
    definition: { methodology: 'price-weighted', parameters: { members: ['SPTR', 'QQQ'] } },
    change: { members: ['QQQ', 'BOFAUCTR'] },
  },
  'risk-control': {
    book: composed,
    index: 'NXQR40',
    parents: ['NDXNQER'],
    input: 'NQ-2024-06',
    laterInput: 'NQ-2024-09',
    change: { targetVolatility: 0.2 },
  },
  'rolling-futures': { book: composed, index: 'NDXNQER', change: { roll: { from: 1, to: 2 } } },
  'target-maturity': {
    book: bondBook({ ...days, bonds: 60 }),
    index: 'BSCB',
    ticker: 'BSCBQ',
    change: { minFace: 1e9, minFaceToStay: 1e9 },
  },
  'volatility-target': { book: volatility, index: 'IIQQQ15', change: { underlying: 'SPTR' } },
};

it('has a case for every registered methodology', () => {
  expect(Object.keys(CASES).sort()).toEqual([...METHODOLOGY_NAMES].sort());
});

const rowsOf = (files, name) => String(files.get(name)).trim().split('\n').slice(1);

/** The index with its parents, and two more on top: UP follows its ticker, and TOP follows UP. */
function filesOf({ book, index, ticker = index, definition, parents = [] }: Case): Record<string, Json> {
  const definitionOf = (id: string) => JSON.parse(book.get(`indexes/${id}.json`)?.[0] ?? '');
  const own = { ...definitionOf(index), ...definition };
  const common = { calendar: own.calendar, baseDate: '2024-05-01', decimals: 10 };
  return {
    ...Object.fromEntries([...book].filter(([name]) => name.endsWith('.csv'))),
    ...Object.fromEntries(parents.map((id) => [`${id}.json`, definitionOf(id)])),
    [`${index}.json`]: own,
    'UP.json': tracker('UP', ticker, {
      ...common,
      methodology: 'exposure',
      parameters: { underlying: ticker, exposure: 2 },
    }),
    'TOP.json': tracker('TOP', 'UP', common),
  };
}

describe.each(Object.entries(CASES))('%s', (methodology, given) => {
  const { index, ticker = index, parents = [], change } = given;
  const files = filesOf(given);
  const { overrides, disclosure } = methodologyOf(files[`${index}.json`]);
  const period = { from: '2024-06-01', to: '2024-07-15' };
  let api: TestPlatform, committee: Committee, input: string, amended: object;

  const weightsOn = (date: string) => api.list(`levels/${ticker}/${date}/weights`);
  const firstHeldOn = async (date: string) => (await weightsOn(date)).find(({ id }) => id !== 'CASH').id;
  const levelOn = async (date: string, of = ticker, query = {}) =>
    (await api.list('levels', { ticker: of, from: date, to: date, ...query }))[0];
  const scaled = async (date: string, factor: number) => {
    const [{ value }] = await api.list('observations', { series: input, from: date, to: date });
    await api.import(observations(`${date},${input},${Number((value * factor).toPrecision(12))}`), {
      reason: 'Vendor notice',
    });
  };
  const approveAll = async () => {
    for (let open; (open = await committee.open()).length > 0;) await committee.decide(open[0].split(' ')[0]);
  };

  beforeAll(async () => {
    api = await TestPlatform.start();
    committee = await Committee.of(api);
    await api.load(files);
  });
  afterAll(() => api.stop());

  it('publishes in steps what a back-test gives, with two indexes standing on it', async () => {
    expect(files[`${index}.json`].methodology).toBe(methodology);
    for (const to of ['2024-05-01', '2024-05-02', '2024-06-14']) await api.publish({ to });
    const expected = (await backtested(files)).filter((each) => each.split(' ')[1] <= '2024-06-14');
    expect((await api.levels()).sort()).toEqual(expected);
    expect(await levelOn('2024-06-14', 'TOP')).toBeDefined();
    input = given.input ?? (await firstHeldOn('2024-06-03'));
  });

  it('explains a level in steps that a calculator bears out, and each holding', async () => {
    const [{ id }] = await weightsOn('2024-06-04');
    const { level, trace } = await api.get(`levels/${ticker}/2024-06-04/explanation`);
    expect([level, redo(trace) > 0]).toEqual([(await levelOn('2024-06-04')).level, true]);
    const { security } = await api.get(`levels/${ticker}/2024-06-04/explanation`, { id });
    expect([security.weight !== undefined, security.reasons.length + security.reviews.length > 0]).toEqual([
      true,
      true,
    ]);
  });

  it('has weights that add up to 1', async () => {
    expect((await weightsOn('2024-06-04')).reduce((total, { weight }) => total + Number(weight), 0)).toBeCloseTo(1, 7);
  });

  it("has subscriber files with the day's level and weights", async () => {
    const sent: Json[] = (await api.get(`indexes/${index}/files/2024-06-04`)).files;
    const textOf = (ending: string) => sent.find(({ name }) => name.endsWith(ending)).text;
    expect(textOf('_levels.csv')).toContain(`2024-06-04,${ticker},${(await levelOn('2024-06-04')).level},`);
    for (const { id, weight } of await weightsOn('2024-06-04'))
      expect(textOf('_weights.csv')).toContain(`${ticker},${id},${weight},`);
    expect(sent.length > 2).toBe(disclosure.subscriberFiles !== 'none');
  });

  it('has a benchmark statement', async () => {
    const { sections, parameters } = await api.get(`indexes/${index}/statement`);
    expect(sections[0].text).toContain(disclosure.description);
    expect(parameters.map(({ name }) => name).sort()).toEqual(Object.keys(files[`${index}.json`].parameters).sort());
  });

  it('restates a corrected input all the way down the chain', async () => {
    await scaled('2024-06-04', 1.05);
    await approveAll();
    for (const each of [ticker, 'UP', 'TOP']) {
      const query = { ticker: each, from: '2024-06-04', to: '2024-06-05' };
      expect(await api.levels(query)).not.toEqual(await api.levels({ ...query, as: 'first-published' }));
    }
  });

  it('goes on from a level set by judgement', async () => {
    await committee.enact(index, { kind: 'level', date: '2024-06-11', ticker, value: '777' });
    await approveAll();
    expect(Number((await levelOn('2024-06-11')).level)).toBe(777);
    expect(Math.abs((await levelOn('2024-06-12')).level / 777 - 1)).toBeLessThan(0.15);
  });

  it('takes an override of its holdings, or says that it has none', async () => {
    const [{ id }] = await weightsOn('2024-06-14');
    const kind = overrides.holdings?.kinds.includes('exclude') ? 'exclude' : 'weights';
    const targets = [kind === 'exclude' ? { id } : { id, weight: 0.25 }];
    const enact = () => committee.enact(index, { kind, date: '2024-06-14', ticker, targets });
    if (!overrides.holdings) return api.expectRefusal(enact, 'takes no proposal of the kind weights');
    await enact();
    await approveAll();
    const after = (await weightsOn('2024-06-14')).find((each) => each.id === id);
    expect(Number(after?.weight ?? 0)).toBeCloseTo(kind === 'exclude' ? 0 : 0.25, 6);
  });

  it('adopts a new version of its definition', async () => {
    const { definition } = await api.get(`indexes/${index}`);
    amended = { ...definition, parameters: { ...definition.parameters, ...change } };
    await committee.enact(index, { kind: 'methodology', date: '2024-06-18', definition: amended });
    await api.publish({ to: period.to });
    const [first] = await api.list('levels', { ticker, from: '2024-06-19' });
    expect(first.flags).toContain('new methodology');
    expect(await levelOn(period.to, 'TOP')).toBeDefined();
  });

  it('has an extract of all that, which verifies offline', async () => {
    const file = await api.download(`indexes/${index}/extract`, period);
    const { failure, warnings } = await verifyExtract(file, { key: await keyOf(api) });
    expect([failure, warnings]).toEqual([undefined, []]);
    expect((await api.verify()).failure).toBeUndefined();

    const extract = await unzip(file);
    const levels = rowsOf(extract, 'levels.csv')
      .map((row) => row.split(','))
      .filter((row) => row[1] === ticker);
    const query = { ticker, ...period };
    expect(levels.map(([date, , level]) => `${ticker} ${date} ${level}`)).toEqual(await api.levels(query));
    expect(levels.map(([date, , , first]) => `${ticker} ${date} ${first}`)).toEqual(
      await api.levels({ ...query, as: 'first-published' }),
    );
    expect(
      rowsOf(extract, 'weights.csv')
        .filter((row) => row.startsWith(`2024-06-12,${ticker},`))
        .sort(),
    ).toEqual((await weightsOn('2024-06-12')).map(({ date, id, weight }) => [date, ticker, id, weight].join()).sort());
    expect(JSON.parse(extract.get('methodology/version-2.json'))).toEqual(amended);
    expect(rowsOf(extract, '8-1-d-set-aside.csv').find((row) => row.includes(',2024-06-04,'))).toMatch(
      /Vendor notice|restated by/,
    );
    expect(String(extract.get('8-1-c-judgement.csv'))).toMatch(/restatement[^]*at 777, by judgement[^]*new version/);
  });

  it('publishes a live day, and holds the next for a slip in an input, with the indexes that stand on it', async () => {
    for (const id of [...parents, index]) await committee.enact(id, { kind: 'launch', date: '2024-07-16' });
    input = given.laterInput ?? (await firstHeldOn(period.to));
    await scaled('2024-07-17', 10);
    const outcomes = await api.publish({ to: '2024-07-18' });
    expect((await levelOn('2024-07-16')).status).toBe('live');
    expect(await levelOn('2024-07-18')).toBeUndefined();
    expect(outcomes.map(({ reason }) => reason).join()).toMatch(`in ${input} on 2024-07-17`);
    expect(outcomes.find((each) => each.index === 'TOP')).toMatchObject({ status: 'waiting' });
  });
});
