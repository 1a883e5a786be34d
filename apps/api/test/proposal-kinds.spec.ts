import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { Committee } from './committee';
import { backtested, TestPlatform } from './harness';

const period = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-07-31' };
const PUBLISHED_TO = '2024-06-05';
const PAST = '2024-06-03';
const FUTURE = '2024-06-11';

const stocks = Object.fromEntries(equityBook({ ...period, stocks: 30 }));
const average = {
  id: 'PW',
  name: 'PW',
  methodology: 'price-weighted',
  currency: 'GBP',
  calendar: 'XLON',
  baseDate: period.baseDate,
  baseValue: 1000,
  decimals: 4,
  carryForwardDays: 5,
  parameters: { members: ['UK001', 'UK002', 'UK003'] },
};
const volatility = Object.fromEntries(volatilityBook(period));
const only = (book, ...ids) =>
  Object.fromEntries(
    Object.entries(book).filter(([name]) => !name.endsWith('.json') || ids.some((id) => name.endsWith(`/${id}.json`))),
  );

/** For each family: a book, an input, a change of parameters, and the kinds that apply beyond those that all take. */
const FAMILIES = {
  NXQR40: {
    book: only(volatility, 'NXQR40'),
    series: 'NDXNQER',
    change: { windows: [{ halfLife: 20, length: 75 }], targetVolatility: 0.2 },
    kinds: ['weights'],
  },
  IIQQQ15: { book: only(volatility, 'IIQQQ15'), series: 'QQQ', change: { underlying: 'SPTR' }, kinds: ['weights'] },
  SPFEVCI: { book: only(volatility, 'SPFEVCI'), series: 'SPTR', change: { maxWeight: 0.3 }, kinds: ['weights'] },
  SPFEVCID: { book: only(volatility, 'SPFEVCI', 'SPFEVCID'), series: 'SPFEVCI', change: { rate: 0.05 }, kinds: [] },
  PW: {
    book: { ...only(stocks), 'pw.json': average },
    change: { members: ['UK001', 'UK004'] },
    kinds: ['exclude', 'include', 'event-treatment'],
  },
  IIBBLP: {
    book: stocks,
    change: { rebalanceMonths: [6, 7], transform: 'two-to-the-z' },
    effective: '2024-06-21',
    kinds: ['exclude', 'include', 'weights', 'event-treatment', 'postpone', 'rebalance'],
  },
  BSCB: {
    book: Object.fromEntries(bondBook({ ...period, bonds: 60 })),
    ticker: 'BSCBQ',
    change: { minFace: 1e9, minFaceToStay: 1e9 },
    effective: '2024-06-30',
    kinds: ['exclude', 'include', 'weights', 'event-treatment', 'postpone', 'rebalance'],
  },
};
const COMMON = ['launch', 'estimate', 'disregard', 'level', 'methodology', 'cease', 'delay', 'restatement'];

describe.each(Object.entries(FAMILIES))('%s', (index, { book, series, ticker = index, change, effective, kinds }) => {
  let api, committee, held, untouched;
  let startCopy;
  beforeAll(async () => {
    untouched = await backtested(book);
    api = await TestPlatform.start();
    committee = await Committee.of(api);
    await api.load(book);
    await api.publish({ to: PUBLISHED_TO });
    held = (await api.list(`levels/${ticker}/${PAST}/weights`)).map(({ id }) => id).filter((id) => id !== 'CASH');
    startCopy = await api.frozen();
  });
  beforeEach(async () => {
    api = await startCopy();
    committee = committee.on(api);
  });
  afterEach(() => api.stop());

  const own = (lines) => lines.filter((line) => (index === 'SPFEVCID' ? line.startsWith('SPFEVCID') : true));
  const priceOf = async (name) =>
    Number(
      untouched.find((line) => line.startsWith(`${name} ${PAST}`))?.split(' ')[2] ??
        (await api.list('observations', { series: name, from: PAST, to: PAST }))[0].value,
    );
  const outsider = () =>
    book[index === 'BSCB' ? 'bond-prices.csv' : 'equity-prices.csv']
      .find((line) => line.startsWith(`${FUTURE},U`) && /,U[KS]\d/.test(line) && !held.includes(line.split(',')[1]))
      .split(',')[1];

  const REQUESTS = {
    launch: () => ({ date: PAST }),
    estimate: async () => ({
      date: PAST,
      series: series ?? held[0],
      value: ((await priceOf(series ?? held[0])) * 1.03).toFixed(4),
    }),
    disregard: () => ({ date: PAST, series: series ?? held[0] }),
    level: () => ({ date: PAST, value: '777', ticker }),
    methodology: async () => {
      const { definition } = await api.get(`indexes/${index}`);
      return { date: PAST, definition: { ...definition, parameters: { ...definition.parameters, ...change } } };
    },
    cease: () => ({ date: FUTURE }),
    exclude: () => ({ date: PAST, targets: [{ id: held[0] }] }),
    include: () => ({ date: FUTURE, ticker, targets: [{ id: outsider() }] }),
    weights: () => ({
      date: PAST,
      ticker,
      targets: series
        ? [{ id: series, weight: 0.25 }]
        : [
            { id: held[0], weight: 0.25 },
            { id: held[1], weight: 0.75 },
          ],
    }),
    'event-treatment': () => ({
      date: PAST,
      id: held[0],
      events: [
        {
          date: PAST,
          id: held[0],
          ...(index === 'BSCB' ? { type: 'redemption', price: '120', ratio: '0.5' } : { type: 'split', ratio: '2' }),
        },
      ],
    }),
    postpone: () => ({ date: effective, to: index === 'BSCB' ? '2024-07-03' : '2024-06-26' }),
  };

  /** The untouched back-test, with a preview's changes made to it. */
  function promisedBy({ levels }, from = untouched) {
    const lines = new Map(own(from).map((line) => [line.split(' ').slice(0, 2).join(' '), line.split(' ')[2]]));
    for (const { ticker: each, date, before, after } of levels) {
      expect([each, date, before]).toEqual([each, date, lines.get(`${each} ${date}`)]);
      if (after) lines.set(`${each} ${date}`, after);
      else lines.delete(`${each} ${date}`);
    }
    return [...lines].map((entry) => entry.join(' ')).sort();
  }

  /** Publishes to the end, approving each rebalance and confirming each wait on the way. */
  async function publishAll() {
    for (let outcome; (outcome = (await api.publish()).at(-1)).status === 'waiting';) {
      const [rebalance] = await committee.open();
      if (rebalance) await committee.decide(rebalance.split(' ')[0]);
      else
        await api.post(`indexes/${index}/confirmations`, {
          date: (await api.get(`indexes/${index}`)).nextDate,
          reason: outcome.reason,
        });
    }
    return own(await api.levels());
  }

  async function expectWeights({ weights, weightsOn }) {
    for (const each of new Set(weights.map((weight) => weight.ticker))) {
      const actual = new Map(
        (await api.list(`levels/${each}/${weightsOn}/weights`)).map(({ id, weight }) => [id, weight]),
      );
      const promised = weights.filter((weight) => weight.ticker === each);
      expect(promised.map(({ id }) => actual.get(id) ?? '0.0000000000')).toEqual(promised.map(({ after }) => after));
    }
  }

  it.each([...COMMON, ...kinds].filter((kind) => kind in REQUESTS))(
    'does what the preview of %s showed',
    async (kind) => {
      if (index === 'SPFEVCID') await api.publish({ indexes: ['SPFEVCI'] });
      const before = await api.levels();
      const id = await committee.propose(index, { kind, ...(await REQUESTS[kind]()) });
      const { impact } = await api.get(`proposals/${id}`);
      expect(impact.changedLevels > 0).toBe(kind !== 'launch');
      await committee.vote(0, id);
      expect(await api.levels()).toEqual(before);
      expect(await committee.vote(1, id)).toMatchObject({ status: 'approved' });

      expect(await publishAll()).toEqual(promisedBy(impact));
      await expectWeights(impact);
      expect((await api.levels({ as: 'first-published' })).filter((line) => before.includes(line))).toEqual(before);
      expect(await api.post('rebuilds')).toMatchObject({ differences: [] });

      const [dayBefore, day] = await api.list('levels', { ticker, from: '2024-05-31', to: PAST });
      if (kind === 'launch') expect([dayBefore.status, day.status]).toEqual(['back-tested', 'live']);
      if (kind === 'level') expect([Number(day.level), day.flags]).toEqual([777, ['judgement', 'restated']]);
      if (['methodology', 'exclude', 'weights'].includes(kind)) expect(impact.firstChange > PAST).toBe(true);
      if (kind === 'estimate')
        expect((await api.get(`levels/${ticker}/${PAST}/explanation`)).sources).toContainEqual(
          expect.objectContaining({ source: `the committee's decision ${id}` }),
        );
      if (kind === 'cease')
        expect(await api.get(`indexes/${index}`)).toMatchObject({ state: 'ended', lastDate: FUTURE });
    },
  );

  it('does what the preview of delay showed: it changes no level, and withholds them until its deadline', async () => {
    const id = await committee.enact(index, { kind: 'delay', date: FUTURE, until: '2199-01-01' });
    expect((await api.get(`proposals/${id}`)).impact.changedLevels).toBe(0);
    expect((await api.publish()).at(-1)).toMatchObject({
      status: 'waiting',
      to: '2024-06-10',
      reason: 'the end of a delay that owner owns, at 2199-01-01',
    });
    await committee.enact(index, { kind: 'delay', date: FUTURE, until: '2024-06-12T00:00:00Z' });
    expect((await api.get(`indexes/${index}`)).overdue).toEqual([expect.stringContaining('whose delay ran out')]);
    expect(await publishAll()).toEqual(own(untouched));
  });

  it('does what the preview of restatement showed, which is a back-test of the corrected book', async () => {
    await api.publish();
    const name = index === 'SPFEVCID' ? 'SPTR' : (series ?? held[0]);
    const row = `${PAST},${name},${((await priceOf(name)) * 1.02).toFixed(4)}`;
    await api.import({ 'fix.csv': ['date,series,value', row] }, { reason: 'Bad print' });
    if (index === 'SPFEVCID') await committee.decide('SPFEVCI-1');
    const { impact } = await api.get(`proposals/${index}-1`);
    await committee.decide(`${index}-1`);

    const corrected = Object.fromEntries(
      Object.entries(book).map(([file, lines]) => [
        file,
        lines.map?.((line) =>
          line.startsWith(`${PAST},${name},`) && /^[^,]+,[^,]+,[\d.]+$/.test(line) ? row : line,
        ) ?? lines,
      ]),
    );
    expect(await api.levels()).toEqual(await backtested(corrected));
    expect(own(await api.levels())).toEqual(promisedBy(impact));
    await expectWeights(impact);
  });

  if (kinds.includes('rebalance')) {
    it('does what the preview of rebalance showed, and not before it is approved', async () => {
      await committee.enact(index, { kind: 'launch', date: '2024-06-06' });
      expect(await api.publish()).toMatchObject([
        { status: 'waiting', reason: `the committee to approve the rebalance of ${effective}` },
      ]);
      const { impact, kind, proposers } = await api.get(`proposals/${index}-2`);
      expect([kind, proposers, impact.weightsOn, Number(impact.turnover) > 0]).toEqual([
        'rebalance',
        ['owner'],
        effective,
        true,
      ]);
      const levels = await publishAll();
      expect(levels).toEqual(untouched);
      expect(
        impact.levels
          .map(({ ticker: each, date, after }) => `${each} ${date} ${after}`)
          .filter((line) => !levels.includes(line)),
      ).toEqual([]);
      await expectWeights(impact);
    });
  }
});
