import { bondBook, equityBook } from '@plumbline/simulator';
import { TestClock } from '../../../libs/event-log/test/clock';
import { Committee } from './committee';
import { backtested, filledOnce, type TestPlatform } from './harness';

// Corrections to the inputs of a rebalance that has been decided, and has not taken effect.

const days = { seed: 5, baseDate: '2024-04-30', lastDate: '2024-07-05' };
let api: TestPlatform, committee: Committee;
afterEach(async () => {
  try {
    expect((await api.verify()).failure).toBeUndefined();
  } finally {
    await api.stop();
  }
});

function decidedBy(index, book, to) {
  const startCopy = filledOnce(
    async (first) => {
      committee = await Committee.of(first);
      await first.load(book);
      await committee.enact(index, { kind: 'launch', date: to });
      await first.publish({ to });
    },
    { clock: new TestClock('2024-07-08T12:00:00Z') },
  );
  beforeEach(async () => {
    api = await startCopy();
    committee = committee.on(api);
  });
}

const proForma = async (index) => (await api.list(`indexes/${index}/rebalances`)).at(-1);
const weightIn = ({ targets }, name) => Number(targets.find(({ id }) => id === name)?.weight ?? 0);

async function publishWithEveryApproval() {
  while ((await api.publish()).at(-1).status === 'waiting')
    await committee.decide((await committee.open())[0].split(' ')[0]);
  return api.levels();
}

describe('an equity pro-forma', () => {
  // Its reference date is 17 May, and it takes effect on 21 June.
  const book = Object.fromEntries(equityBook({ ...days, stocks: 30 }));
  decidedBy('IIBBLP', book, '2024-06-14');

  async function correctShares() {
    const before = await proForma('IIBBLP');
    const { id } = before.targets.toSorted((a, b) => b.weight - a.weight).at(-3);
    const [header] = book['equities.csv'].filter((line) => !line.startsWith('#'));
    const old = book['equities.csv'].findLast((line) => line.includes(`,${id},`) && line.slice(0, 10) <= '2024-05-17');
    const cells = old.split(',');
    const at = header.split(',').indexOf('shares');
    const row = cells
      .with(0, '2024-05-16')
      .with(at, String(Math.round(cells[at] / 10)))
      .join(',');
    await api.import({ 'equities.csv': [header, row] }, { reason: 'A digit too many' });
    return { id, before, corrected: { ...book, 'equities.csv': [...book['equities.csv'], row] } };
  }

  it('is decided again, loses its approval, and reaches subscribers as a new version', async () => {
    await committee.decide('IIBBLP-2');
    await api.post('proposals/IIBBLP-2/announcements', {});
    const { version } = await api.get('indexes/IIBBLP/files/2024-06-14');
    const { id, before, corrected } = await correctShares();

    expect(await committee.open()).toEqual(['IIBBLP-3 restatement']);
    expect((await api.get('proposals/IIBBLP-3')).impact.targets).toContainEqual(
      expect.objectContaining({ id, reference: '2024-05-17' }),
    );
    expect((await api.publish()).at(-1)).toMatchObject({
      status: 'waiting',
      to: '2024-06-20',
      reason: 'the committee to decide IIBBLP-3, which would change the rebalance of 2024-06-21',
    });
    await committee.decide('IIBBLP-3');
    expect(weightIn(await proForma('IIBBLP'), id)).toBeLessThan(weightIn(before, id) / 2);
    expect(await committee.open()).toEqual(['IIBBLP-4 rebalance']);
    await committee.decide('IIBBLP-4');
    await api.post('proposals/IIBBLP-4/announcements', {});
    expect((await api.get('indexes/IIBBLP/files/2024-06-14')).version).toBeGreaterThan(version);
    expect(await publishWithEveryApproval()).toEqual(await backtested(corrected));
  });

  it('loses the votes cast so far', async () => {
    await committee.vote(0, 'IIBBLP-2');
    await correctShares();
    expect((await api.get('proposals/IIBBLP-2')).status).toBe('lapsed');
    await committee.decide('IIBBLP-3');
    expect(await committee.vote(1, 'IIBBLP-4')).toMatchObject({ status: 'open' });
  });

  it('stays as it was if the committee declines the correction', async () => {
    await correctShares();
    await committee.decide((await committee.open())[0].split(' ')[0], 'reject');
    expect(await publishWithEveryApproval()).toEqual(await backtested(book));
  });

  it('follows a closure of its reference date', async () => {
    const closure = { 'closures.csv': ['date,calendar,kind', '2024-05-17,XLON,closed'] };
    await api.import(closure, { reason: 'Closed' });
    await committee.decide('IIBBLP-3');
    expect((await proForma('IIBBLP')).reference).not.toBe('2024-05-17');
    expect(await publishWithEveryApproval()).toEqual(await backtested({ ...book, ...closure }));
  });
});

describe('a bond pro-forma', () => {
  const book = Object.fromEntries(bondBook({ ...days, bonds: 60 }));
  decidedBy('BSCB', book, '2024-06-25');

  it('drops a bond whose downgrade arrives late', async () => {
    const before = await proForma('BSCB');
    const { id } = before.targets.find((each) => each.id.startsWith('US'));
    const [header, ...rows] = book['bonds.csv'].filter((line) => !line.startsWith('#'));
    const cells = rows.findLast((line) => line.includes(`,${id},`) && line.slice(0, 10) <= before.reference).split(',');
    const changes = { date: before.reference, sp: 'CCC', moodys: 'Caa2', fitch: 'CCC' };
    const row = header
      .split(',')
      .map((column, at) => changes[column] ?? cells[at])
      .join(',');
    await api.import({ 'bonds.csv': [header, row] }, { reason: 'A downgrade that was missed' });

    await committee.decide((await committee.open()).find((each) => each.endsWith('restatement')).split(' ')[0]);
    expect(weightIn(await proForma('BSCB'), id)).toBe(0);
    expect(await publishWithEveryApproval()).toEqual(
      await backtested({ ...book, 'bonds.csv': [...book['bonds.csv'], row] }),
    );
  });
});
