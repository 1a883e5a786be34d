import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { PROPOSAL_KINDS } from '@plumbline/governance';
import { bondBook, equityBook } from '@plumbline/simulator';
import { scratchFolder } from '../../../libs/books/test/files';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { filledOnce, observations, TestPlatform } from './harness';

// A secret holds if a subscriber is told exactly what it would be told on a platform that has no such secret.

const clock = new TestClock('2024-07-01T18:00:00Z');
const period = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-06-28' };
/** Names that only a secret version gives. */
const [NEW_TICKER, NEW_RIC] = ['BSCBZ', '.SECRET'];

/** `day` lies between an update's pro-forma date and its effective date. */
const FAMILIES = {
  IIBBLP: {
    book: () => equityBook({ ...period, stocks: 30 }),
    ticker: 'IIBBLP',
    dates: { eve: '2024-06-14', day: '2024-06-17', next: '2024-06-18', effective: '2024-06-21', moved: '2024-06-26' },
    event: { type: 'split', ratio: '7' },
    change: ({ parameters }) => ({ decimals: 7, parameters: { ...parameters, rebalanceMonths: [7] } }),
  },
  BSCB: {
    book: () => bondBook({ ...period, bonds: 30 }),
    ticker: 'BSCBQ',
    dates: { eve: '2024-05-28', day: '2024-05-29', next: '2024-05-30', effective: '2024-05-31', moved: '2024-06-05' },
    event: { type: 'redemption', price: '123.4', ratio: '0.5' },
    change: ({ parameters }) => ({
      parameters: {
        ...parameters,
        maturities: [...parameters.maturities, { year: 2033, ticker: NEW_TICKER, baseDate: '2024-06-30' }],
      },
    }),
  },
};

/** Every log has positions and signatures of its own. */
const withoutPositions = (text) =>
  text.replace(/"(knownAt|position|inputsAt)":\d+|position \d+|"(instance|requestId)":"[^"]*"/g, '');

/** From the API's own description, so that a new route cannot be missed. */
let routesOfSubscribers: string[];
beforeAll(async () => {
  const api = await TestPlatform.start({ role: 'api' });
  const { paths } = (await api.request('GET', '/openapi.json').finally(() => api.stop())).body;
  routesOfSubscribers = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods)
      .filter(([, operation]) => operation['x-roles']?.includes('subscriber'))
      .map(([method]) => `${method.toUpperCase()} ${path.slice(4)}`),
  );
});

async function firstEventOf({ url, token }, path) {
  const response = await fetch(`${url}/v1/${path}`, { headers: { authorization: `Bearer ${token}` } });
  if (!response.ok) return `${response.status} ${await response.text()}`;
  let text = '';
  for await (const part of response.body.pipeThrough(new TextDecoderStream())) {
    text += part;
    if (/^data: .*\n/m.test(text)) break;
  }
  return text;
}

describe.each(Object.keys(FAMILIES))('a subscriber to %s', (index) => {
  const { book, ticker, dates, event, change } = FAMILIES[index];
  const { eve, day, next, effective, moved } = dates;
  let api: TestPlatform, committee: Committee, token, held, outsider, definition, folder, unaware;

  const startCopy = filledOnce(
    async (first) => {
      committee = await Committee.of(first);
      ({ token } = await first.user('fund', ['subscriber'], { indexes: [index] }));
      const files = Object.fromEntries(book());
      await first.load(files);
      await first.publish({ to: eve });
      held = (await first.list(`levels/${ticker}/${eve}/weights`)).map(({ id }) => id).filter((id) => id !== 'CASH');
      outsider = files[index === 'BSCB' ? 'bond-prices.csv' : 'equity-prices.csv']
        .map((line) => line.split(','))
        .find(([date, id]) => date === next && /^U[KS]\d/.test(id) && !held.includes(id))[1];
      ({ definition } = await first.get(`indexes/${index}`));
      await first.import({ 'ticks.csv': ['time,series,value', `${next}T10:00:00Z,${held[0]},100`] });
    },
    { clock, isServer: false },
  );
  async function start() {
    api = await startCopy();
    committee = committee.on(api);
    folder = scratchFolder();
  }
  beforeAll(async () => {
    await start();
    unaware = await publishAndAsk().finally(() => api.stop());
  });
  beforeEach(start);
  afterEach(() => api.stop());

  const fund = () => api.as(token);
  const announce = (id) => api.post(`proposals/${id}/announcements`, {});
  const filesOn = (date, query = {}) => fund().get(`indexes/${index}/files/${date}`, query);
  const textOf = ({ files }, pattern) => files.find(({ name }) => pattern.test(name))?.text;
  const PRO_FORMA = /_PRO\.SDC|Q_PROFI_/;
  async function deliver() {
    api.secrets.set('destinations.json', JSON.stringify([{ name: 'fund', indexes: [index], from: day, folder }]));
    return (await api.post('deliveries')).destinations[0];
  }

  /** By route, all that the subscriber can find out. */
  async function publishAndAsk() {
    expect(await api.publish({ to: day })).toMatchObject([{ status: 'published' }]);
    const ask = async (path, method = 'GET', body = undefined) => {
      const answer = await fund().request(method, `/v1/${path}`, { body });
      return `${answer.status} ${JSON.stringify(answer.body)}`;
    };
    const names = [index, ticker, NEW_TICKER, NEW_RIC];
    const fileNames = [...(await filesOn(day)).files.map(({ name }) => name), 'none'];
    const questions = {
      'GET me': () => [ask('me')],
      'GET levels': () => [ask('levels'), ...names.map((name) => ask(`levels?ticker=${name}&from=${day}`))],
      'GET latest-levels': () => [ask('latest-levels')],
      'GET announcements': () => [ask('announcements')],
      'GET consultations': () => [ask('consultations')],
      'POST consultations/{id}/comments': () => [ask(`consultations/${index}-1/comments`, 'POST', { text: 'Hello' })],
      'GET keys': () => [ask('keys')],
      // It holds the log's size and a hash, which differ from one log to the next.
      'GET checkpoint': () => [
        fund()
          .get('checkpoint')
          .then((answer) => Object.keys(answer).join()),
      ],
      'GET indexes/{index}/statement': () => names.map((name) => ask(`indexes/${name}/statement`)),
      'GET indexes/{index}/files/{date}': () => [
        ...[day, next].map((date) => ask(`indexes/${index}/files/${date}`)),
        ...[NEW_TICKER, NEW_RIC].map((name) => ask(`indexes/${name}/files/${day}`)),
      ],
      'GET indexes/{index}/files/{date}/{name}': () =>
        [fileNames.find((name) => name.endsWith('.SDE')), 'none'].map((name) =>
          ask(`indexes/${index}/files/${day}/${name}`),
        ),
      'GET indicative-levels/{ticker}': () => names.map((name) => ask(`indicative-levels/${name}`)),
      'GET indicative-levels/{ticker}/stream': () => [firstEventOf(fund(), `indicative-levels/${ticker}/stream`)],
    };
    expect(Object.keys(questions).sort()).toEqual(routesOfSubscribers.sort());
    const told = {};
    for (const [route, put] of Object.entries(questions))
      told[route] = (await Promise.all(put())).map(withoutPositions);
    expect((await deliver()).failure).toBeUndefined();
    return { ...told, delivered: readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]) };
  }

  const approved = (request) => () => committee.enact(index, request());
  const newVersion = (date = next) => ({
    kind: 'methodology',
    date,
    definition: { ...definition, ...change(definition), rics: { [ticker]: NEW_RIC } },
  });
  const treatment = () => ({
    kind: 'event-treatment',
    date: next,
    id: held[0],
    events: [{ date: next, id: held[0], ...event }],
  });
  const postponement = () => ({ kind: 'postpone', date: effective, to: moved });

  /** Each plants a decision that has yet to take effect, and returns its proposal. A rebalance has its own test, below. */
  const SECRETS = {
    async restatement() {
      await api.import(observations(`${eve},${held[0]},123.4`), { reason: 'Corrected' });
      return `${index}-1`;
    },
    launch: approved(() => ({ kind: 'launch', date: '2024-06-27' })),
    estimate: approved(() => ({ kind: 'estimate', date: next, series: held[0], value: '123.4' })),
    disregard: approved(() => ({ kind: 'disregard', date: next, series: held[1] })),
    level: approved(() => ({ kind: 'level', date: next, ticker, value: '777' })),
    exclude: approved(() => ({ kind: 'exclude', date: next, targets: [{ id: held[1] }] })),
    include: approved(() => ({ kind: 'include', date: next, ticker, targets: [{ id: outsider }] })),
    weights: approved(() => ({ kind: 'weights', date: effective, ticker, targets: [{ id: held[0], weight: 1 }] })),
    'event-treatment': approved(treatment),
    postpone: approved(postponement),
    delay: approved(() => ({ kind: 'delay', date: next, until: '2024-08-01' })),
    methodology: approved(newVersion),
    async rescind() {
      const proposal = await approved(() => ({ kind: 'level', date: moved, ticker, value: '888' }))();
      return approved(() => ({ kind: 'rescind', proposal }))();
    },
    cease: approved(() => ({ kind: 'cease', date: next })),
  };

  it('learns nothing of a pending decision of any kind, by any route or file', async () => {
    expect([...Object.keys(SECRETS), 'rebalance'].sort()).toEqual([...PROPOSAL_KINDS].sort());
    expect(unaware.delivered.map(([name]) => name)).toContainEqual(expect.stringMatching(PRO_FORMA));
    expect(unaware['GET indicative-levels/{ticker}/stream'][0]).toMatch(index === 'BSCB' ? /^404/ : /"level":"\d/);
    for (const [kind, plant] of Object.entries(SECRETS))
      expect(await api.get(`proposals/${await plant()}`)).toMatchObject({ kind, isEmbargoed: true });
    expect(await publishAndAsk()).toEqual(unaware);
  });

  it.each([
    ['event-treatment', /\.SDE$/, () => `${held[0]}\t${event.type.toUpperCase()}`],
    ['postpone', PRO_FORMA, () => moved.replaceAll('-', '')],
  ])('gets a new version when the %s is announced, and keeps the old one', async (kind, file, secret) => {
    const id = await SECRETS[kind]();
    await api.publish({ to: day });
    await deliver();
    const before = await filesOn(day);
    await announce(id);
    const after = await filesOn(day);
    expect([before.version, after.version]).toEqual([1, 2]);
    expect(textOf(before, file)).not.toContain(secret());
    expect(textOf(after, file)).toContain(secret());
    expect(textOf(after, /NOTICE/)).toContain('reissued after an announcement');
    expect(await filesOn(day, { knownAt: before.knownAt })).toEqual(before);
    expect([(await deliver()).files, (await deliver()).files]).toEqual([after.files.length, 0]);
  });

  it('gets no new version from an announcement that changes no file', async () => {
    const id = await SECRETS.estimate();
    await api.publish({ to: day });
    await deliver();
    await announce(id);
    expect([(await filesOn(day)).version, (await deliver()).files]).toEqual([1, 0]);
  });

  it("gets a live update's pro-forma only once it is announced", async () => {
    await committee.enact(index, { kind: 'launch', date: effective });
    const id = `${index}-2`;
    expect(await committee.open()).toEqual([`${id} rebalance`]);
    const whileOpen = await publishAndAsk();
    const { targets } = (await api.list(`indexes/${index}/rebalances`, { status: 'pro-forma' })).find(
      (each) => each.ticker === ticker,
    );
    expect(JSON.stringify(unaware)).toContain(targets[0].weight);
    expect(JSON.stringify(whileOpen)).not.toContain(targets[0].weight);
    await committee.decide(id);
    expect(textOf(await filesOn(day), PRO_FORMA)).toBeUndefined();
    await announce(id);
    const after = await filesOn(day);
    expect([after.version, textOf(after, PRO_FORMA)]).toEqual([2, expect.stringContaining(targets[0].weight)]);
    expect((await deliver()).files).toBe(after.files.length);
  });

  it('learns nothing of a secret version from a consultation on the next, or from its announcement', async () => {
    await committee.enact(index, {
      kind: 'methodology',
      date: next,
      definition: { ...definition, decimals: 7, name: 'Secret' },
    });
    const following = {
      kind: 'methodology',
      date: effective,
      definition: { ...definition, decimals: 6, name: 'Secret' },
    };
    const changes = `decimals: ${definition.decimals} → 6`;
    const consulted = await committee.propose(index, { ...following, material: true });
    expect(await fund().list('consultations')).toMatchObject([{ changes: [changes] }]);
    await api.post(`proposals/${consulted}/withdrawal`, { reason: 'Not material' });
    expect((await announce(await committee.enact(index, following))).text).toContain(`The changes are: ${changes}.`);
  });

  it('is protected by a record of who took a backup, which is in the backup too', async () => {
    await announce(await SECRETS.cease());
    const id = await SECRETS.estimate();
    const auditor = await api.user('keeper', ['auditor']);
    const response = await fetch(`${api.url}/v1/backup`, { headers: { authorization: `Bearer ${auditor.token}` } });
    expect(String(gunzipSync(Buffer.from(await response.arrayBuffer())))).toContain('PendingDecisionRead');
    expect(await api.list('events', { type: 'PendingDecisionRead' })).toMatchObject([
      { actor: 'keeper', sentence: `Took a backup that holds ${id}, which has not been announced.` },
    ]);
  });
});
