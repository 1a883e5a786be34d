import { isProposable } from '@plumbline/engine';
import { PROPOSAL_KINDS } from '@plumbline/governance';
import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import type { Files } from './books';
import { backtested, filledOnce, type TestPlatform } from './harness';

const period = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-07-31' };
const PUBLISHED_TO = '2024-06-05';
const PAST = '2024-06-03';
const FUTURE = '2024-06-11';
const TODAY = '2024-08-01T12:00:00Z';
const NO_WEIGHT = '0.0000000000';

const stocks = () => Object.fromEntries(equityBook({ ...period, stocks: 30 }));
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
const volatility = () => Object.fromEntries(volatilityBook(period));
const only = (book: Files, ...ids) =>
  Object.fromEntries(
    Object.entries(book).filter(([name]) => !name.endsWith('.json') || ids.some((id) => name.endsWith(`/${id}.json`))),
  );

interface Family {
  readonly book: () => Files;
  /** Its input. By default, a security that it holds. */
  readonly series?: string;
  readonly ticker?: string;
  /** New parameters. */
  readonly change: object;
  /** The date of its next rebalance. */
  readonly effective?: string;
  /** The kinds that do not apply to it. Each must be refused, and every other must do what its preview showed. */
  readonly lacks: readonly (typeof PROPOSAL_KINDS)[number][];
}

const FOR_SECURITIES = ['exclude', 'include', 'postpone', 'rebalance'] as const;

const FAMILIES = {
  NXQR40: {
    book: () => only(volatility(), 'NXQR40'),
    series: 'NDXNQER',
    change: { windows: [{ halfLife: 20, length: 75 }], targetVolatility: 0.2 },
    lacks: FOR_SECURITIES,
  },
  IIQQQ15: {
    book: () => only(volatility(), 'IIQQQ15'),
    series: 'QQQ',
    change: { underlying: 'SPTR' },
    lacks: FOR_SECURITIES,
  },
  SPFEVCI: {
    book: () => only(volatility(), 'SPFEVCI'),
    series: 'SPTR',
    change: { maxWeight: 0.3 },
    lacks: FOR_SECURITIES,
  },
  SPFEVCID: {
    book: () => only(volatility(), 'SPFEVCI', 'SPFEVCID'),
    series: 'SPFEVCI',
    change: { rate: 0.05 },
    lacks: [...FOR_SECURITIES, 'event-treatment', 'weights'],
  },
  PW: {
    book: () => ({ ...only(stocks()), 'pw.json': average }),
    change: { members: ['UK001', 'UK004'] },
    lacks: ['weights', 'postpone', 'rebalance'],
  },
  IIBBLP: {
    book: stocks,
    change: { rebalanceMonths: [6, 7], transform: 'two-to-the-z' },
    effective: '2024-06-21',
    lacks: [],
  },
  BSCB: {
    book: () => Object.fromEntries(bondBook({ ...period, bonds: 60 })),
    ticker: 'BSCBQ',
    change: { minFace: 1e9, minFaceToStay: 1e9 },
    effective: '2024-06-30',
    lacks: [],
  },
} satisfies Record<string, Family>;

/** Takes every kind of proposal through one index's platform. Several spec files share this, so that they run side by side. */
export function everyKindOfProposalOn(index: keyof typeof FAMILIES) {
  const { book: bookOf, series, ticker = index, change, effective, lacks }: Family = FAMILIES[index];
  const book = bookOf();
  let api: TestPlatform, committee: Committee, held: string[];
  // The index with no decision: its levels by a back-test, and a platform that has published them all.
  let untouched: string[], untouchedApi: TestPlatform;

  const startCopy = filledOnce(
    async (first) => {
      committee = await Committee.of(first);
      await first.load(book);
      await first.publish({ to: PUBLISHED_TO });
      held = (await first.list(`levels/${ticker}/${PAST}/weights`)).map(({ id }) => id).filter((id) => id !== 'CASH');
    },
    { clock: new TestClock(TODAY) },
  );
  beforeAll(async () => {
    untouched = await backtested(book);
    untouchedApi = await startCopy();
    await untouchedApi.publish();
  });
  afterAll(() => untouchedApi.stop());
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
    (book[index === 'BSCB' ? 'bond-prices.csv' : 'equity-prices.csv'] as string[])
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
    include: () => ({ date: FUTURE, ticker, targets: [{ id: series ?? outsider() }] }),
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
    postpone: () => ({ date: effective ?? FUTURE, to: index === 'BSCB' ? '2024-07-03' : '2024-06-26' }),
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

  async function weightsOf(on: TestPlatform, each, date) {
    const rows = await on.list(`levels/${each}/${date}/weights`);
    expect(rows).not.toEqual([]);
    return withoutZeros(Object.fromEntries(rows.map(({ id, weight }) => [id, weight])));
  }

  /** The weights are the untouched ones with the preview's changes, so a preview that lists none promises that none changes. */
  async function expectWeights({ weights, weightsOn }, { startsUntouched = true } = {}) {
    for (const each of new Set([ticker, ...weights.map((weight) => weight.ticker)])) {
      const without = await weightsOf(untouchedApi, each, weightsOn);
      const changes = weights.filter((weight) => weight.ticker === each);
      if (startsUntouched)
        expect(changes.map(({ before }) => before)).toEqual(changes.map(({ id }) => without[id] ?? NO_WEIGHT));
      const promised = Object.fromEntries(changes.map(({ id, after }) => [id, after]));
      expect(await weightsOf(api, each, weightsOn)).toEqual(withoutZeros({ ...without, ...promised }));
    }
  }

  async function expectPreviewToHold(kind) {
    if (index === 'SPFEVCID') await api.publish({ indexes: ['SPFEVCI'] });
    const before = await api.levels();
    const id = await committee.propose(index, { kind, ...(await REQUESTS[kind]()) });
    const { impact } = await api.get(`proposals/${id}`);
    expect(impact.changedLevels > 0).toBe(kind !== 'launch');
    await committee.vote(0, id);
    expect(await api.levels()).toEqual(before);
    expect(await committee.vote(1, id)).toMatchObject({ status: 'approved' });

    expect(await publishAll()).toEqual(promisedBy(impact));
    if (['exclude', 'include', 'weights'].includes(kind)) expect(impact.weights).not.toEqual([]);
    // An index that has ceased shares no last close with one that goes on.
    if (kind === 'cease') expect([impact.weightsOn, impact.weights]).toEqual([undefined, []]);
    else await expectWeights(impact);
    expect((await api.levels({ as: 'first-published' })).filter((line) => before.includes(line))).toEqual(before);
    expect(await api.post('rebuilds')).toMatchObject({ differences: [] });

    const [dayBefore, day] = await api.list('levels', { ticker, from: '2024-05-31', to: PAST });
    if (kind === 'launch') expect([dayBefore.status, day.status]).toEqual(['back-tested', 'back-tested']);
    const flags = [...(index === 'IIQQQ15' ? ['stand-in'] : []), 'judgement', 'restated'];
    if (kind === 'level') expect([Number(day.level), day.flags]).toEqual([777, flags]);
    if (['methodology', 'exclude', 'weights'].includes(kind)) expect(impact.firstChange > PAST).toBe(true);
    if (kind === 'estimate')
      expect((await api.get(`levels/${ticker}/${PAST}/explanation`)).sources).toContainEqual(
        expect.objectContaining({ source: `the committee's decision ${id}` }),
      );
    if (kind === 'cease') expect(await api.get(`indexes/${index}`)).toMatchObject({ state: 'ended', lastDate: FUTURE });
  }

  /** It changes no level, and withholds them until its deadline. */
  async function expectDelayToHold() {
    const id = await committee.enact(index, { kind: 'delay', date: FUTURE, until: '2024-08-02' });
    expect((await api.get(`proposals/${id}`)).impact.changedLevels).toBe(0);
    expect((await api.publish()).at(-1)).toMatchObject({
      status: 'waiting',
      to: '2024-06-10',
      reason: 'the end of a delay that owner owns, at 2024-08-02',
    });
    await committee.enact(index, { kind: 'delay', date: FUTURE, until: '2024-06-12T00:00:00Z' });
    expect((await api.get(`indexes/${index}`)).overdue).toEqual([expect.stringContaining('whose delay ran out')]);
    expect(await publishAll()).toEqual(own(untouched));
  }

  /** Its preview is a back-test of the corrected book. */
  async function expectRestatementToHold() {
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
        (lines as string[]).map?.((line) =>
          line.startsWith(`${PAST},${name},`) && /^[^,]+,[^,]+,[\d.]+$/.test(line) ? row : line,
        ) ?? lines,
      ]),
    );
    expect(await api.levels()).toEqual(await backtested(corrected));
    expect(own(await api.levels())).toEqual(promisedBy(impact));
    await expectWeights(impact);
  }

  /** It waits for its approval. */
  async function expectRebalanceToHold() {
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
    expect(impact.weights).not.toEqual([]);
    // Its preview compares it with the index that never rebalances.
    await expectWeights(impact, { startsUntouched: false });
  }

  /** Every decision that changes a level is taken, and then rescinded. */
  async function expectRescissionsToHold() {
    await api.publish();
    const kinds = ['estimate', 'disregard', 'level', 'exclude', 'weights', 'event-treatment', 'methodology'] as const;
    for (const kind of kinds.filter((each) => !lacks.includes(each))) {
      const before = own(await api.levels());
      const proposal = await committee.enact(index, { kind, ...(await REQUESTS[kind]()) });
      expect([kind, own(await api.levels())]).not.toEqual([kind, before]);
      await committee.enact(index, { kind: 'rescind', proposal });
      expect([kind, own(await api.levels())]).toEqual([kind, before]);
    }
    expect(own(await api.levels())).toEqual(own(untouched));
    expect((await api.verify()).failure).toBeUndefined();
  }

  const OWN_CASES = {
    rescind: expectRescissionsToHold,
    delay: expectDelayToHold,
    restatement: expectRestatementToHold,
    rebalance: expectRebalanceToHold,
  };

  it.each(PROPOSAL_KINDS.filter((kind) => !lacks.includes(kind)))(
    'does what the preview of %s showed',
    async (kind) => {
      if (kind in OWN_CASES) await OWN_CASES[kind]();
      else if (kind in REQUESTS) await expectPreviewToHold(kind);
      else throw new Error(`The kind ${kind} has no case: give it a request in ${__filename}`);
    },
  );

  if (lacks.length === 0) return;

  it(`takes no ${lacks.join(', ')}`, async () => {
    for (const kind of lacks.filter(isProposable)) {
      const request = { kind, ...(await REQUESTS[kind]()) };
      await api.expectRefusal(
        () => committee.propose(index, request),
        /^400 .*(takes no proposal of the kind|holds no securities|rebalances daily|no update has)/,
      );
    }
    await committee.enact(index, { kind: 'launch', date: '2024-06-06' });
    expect(await publishAll()).toEqual(own(untouched));
    expect((await api.list('proposals')).map(({ kind }) => kind)).toEqual(['launch']);
  });
}

function withoutZeros(weights) {
  return Object.fromEntries(Object.entries(weights).filter(([, weight]) => weight !== NO_WEIGHT));
}
