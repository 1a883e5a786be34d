import { isoDate, toDay } from '@plumbline/calendar';
import { Random, volatilityBook } from '@plumbline/simulator';
import { sql } from '../../../libs/event-log/test/databases';
import { Committee } from './committee';
import { backtested, observations, TestPlatform } from './harness';

const STEPS = 30;
const SERIES = ['SPTR', 'NDXNQER', 'DFF'];

/** Late data, corrections, racing votes, retries and restarts, in an order that the seed decides. */
async function simulate(api, seed, approvesAll) {
  const random = new Random(seed);
  const committee = await Committee.of(api);
  const files = [...volatilityBook({ seed, baseDate: '2024-09-16', lastDate: '2024-11-29' })];
  const { 'observations.csv': all, ...rest } = Object.fromEntries(
    files.filter(([name]) => !/IIQQQ15|NXQR404/.test(name)),
  );
  const rows = all.slice(1).filter((row) => SERIES.includes(row.split(',')[1]));
  const recorded = new Map();
  const late = [];
  let today = toDay('2024-09-20');

  const record = async (lines) => {
    for (const line of lines) recorded.set(line.split(',').slice(0, 2).join(), line);
    const send = () => api.import(observations(...lines), { reason: 'Simulated' }, { 'idempotency-key': key });
    const key = String(random.next());
    const [first, retry] = await Promise.all([send(), send()]);
    expect(retry).toEqual(first);
  };
  const voteOn = (id) => {
    const choice = approvesAll || random.chance(0.6) ? 'approve' : 'reject';
    return Promise.allSettled([0, 1, 2].map((member) => committee.vote(member, id, choice)));
  };
  const actions = {
    async advance() {
      const from = isoDate(today);
      today += 1 + random.below(6);
      const fresh = rows.filter((row) => row > `${from}~` && row < `${isoDate(today)}~`);
      if (late.length < 2 && fresh.length > 3) late.push(...fresh.splice(random.below(fresh.length - 3), 1));
      await Promise.all([record(fresh), api.publish(), api.publish()]);
      await api.publish();
    },
    deliverLate: () => record(late.splice(0)),
    async correct() {
      const [date, series, value] = [...recorded.values()].slice(-40)[random.below(40)].split(',');
      await Promise.all([
        record([`${date},${series},${(value * random.between(0.98, 1.02)).toFixed(3)}`]),
        random.chance(0.5) && actions.vote(),
      ]);
    },
    async vote() {
      const open = await api.list('proposals', { open: true });
      await Promise.all([...open.filter(() => random.chance(0.7)).map(({ id }) => voteOn(id)), api.publish()]);
    },
    restart: () => api.restart(),
  };

  const initial = rows.filter((row) => row < `${isoDate(today)}~`);
  await api.load(rest);
  await record(initial);
  for (let step = 0; step < STEPS; step++)
    await actions[
      random.pick(['advance', 'advance', 'deliverLate', 'correct', 'correct', 'vote', 'vote', 'restart'])
    ]();
  await actions.deliverLate();
  await api.publish();
  for (let open; (open = await api.list('proposals', { open: true })).length > 0;) await voteOn(open[0].id);
  return { ...rest, ...observations(...recorded.values()) };
}

/** From the raw log alone: each level is published once, and replaced only together with a quorum's approval. */
async function levelsByTheLog(api) {
  const events = (await sql(api.databaseUrl, 'select text from plumbline.events order by position')).map(({ text }) =>
    JSON.parse(text),
  );
  const levels = new Map();
  for (const [at, { type, data }] of events.entries()) {
    if (type === 'LevelsRestated') {
      expect(events[at - 1]).toMatchObject({
        type: 'ProposalClosed',
        data: { id: data.proposal, outcome: 'approved' },
      });
      expect(new Set(events[at - 1].data.voters).size).toBe(2);
      for (const key of levels.keys())
        if (key.startsWith(`${data.index} `) && key >= `${data.index} ${data.from}`) levels.delete(key);
    }
    const publications =
      type === 'LevelsPublished'
        ? [data]
        : type === 'LevelsRestated'
          ? events.filter(({ stream }) => stream === data.staged.stream).map((each) => each.data)
          : [];
    for (const { ticker, date, level } of publications.flatMap((each) => each.levels)) {
      expect(levels.has(`${ticker} ${date}`)).toBe(false);
      levels.set(`${ticker} ${date}`, level);
    }
  }
  expect(events.filter(({ type }) => type === 'LevelsRestated').length).toBeGreaterThan(2);
  return [...levels].map((entry) => entry.join(' ')).sort();
}

it.each([
  [1, false],
  [2, false],
  [3, true],
  [4, true],
])('ends seed %i with live state equal to rebuilt state (approving all: %s)', async (seed, approvesAll) => {
  const api = await TestPlatform.start();
  try {
    const book = await simulate(api, seed, approvesAll);
    const state = () =>
      Promise.all([
        api.list('levels'),
        api.list('levels', { as: 'first-published' }),
        api.list('proposals'),
        api.list('indexes'),
        api.list('events'),
      ]);
    const live = await state();
    expect(await api.levels()).toEqual(await levelsByTheLog(api));
    expect((await api.verify()).failure).toBeUndefined();
    expect(await api.post('rebuilds')).toMatchObject({ differences: [] });
    expect(await state()).toEqual(live);
    if (approvesAll) expect(await api.levels()).toEqual(await backtested(book));
  } finally {
    await api.stop();
  }
});
