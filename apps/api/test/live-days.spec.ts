import { bondBook, equityBook, volatilityBook } from '@plumbline/simulator';
import { Committee } from './committee';
import { backtested, filledOnce, observations, TestPlatform, tracker } from './harness';

let api: TestPlatform, committee: Committee;
afterEach(() => api.stop());

async function startEmpty() {
  api = await TestPlatform.start();
  committee = await Committee.of(api);
}

const PRICES = ['2024-09-12,A,100', '2024-09-13,A,101', '2024-09-16,A,102', '2024-09-17,A,103', '2024-09-12,B,100'];
const correct = (row, as = api) => as.import(observations(row), { reason: 'Bad print' });
const waitOf = async (index) => (await api.publish({ indexes: [index] }))[0].reason;

describe('a live day', () => {
  beforeEach(startEmpty);

  it('waits for a person when pence become pounds, and repairs nothing', async () => {
    await api.load({ ...observations('2024-09-12,A,609.60', '2024-09-13,A,5.854'), 'p.json': tracker('P', 'A') });
    const launch = await committee.enact('P', { kind: 'launch', date: '2024-09-12' });
    expect((await api.list('events', { type: 'ProposalClosed' }))[0].sentence).toBe(
      `${launch} was approved by first and second, with standing approval of its rebalances.`,
    );
    expect(await waitOf('P')).toContain(
      'an operator to confirm or correct a move of -99.0% in A on 2024-09-13, from 609.6 to 5.854',
    );
    await api.expectRefusal(
      () => api.post('indexes/P/confirmations', { date: '2024-09-16', reason: 'Early' }),
      'nothing for an operator to confirm',
    );

    await api.post('indexes/P/confirmations', { date: '2024-09-13', reason: 'It is real' });
    await correct('2024-09-13,A,58.54');
    expect(await waitOf('P')).toContain('to 58.54');
    await api.post('indexes/P/confirmations', { date: '2024-09-13', reason: 'This one is' });
    await api.publish();
    expect(await api.list('levels')).toMatchObject([{ status: 'live' }, { level: '9.60', status: 'live' }]);
  });

  it('does not wait on a move that a corporate event explains', async () => {
    const average = tracker('PW', '', { methodology: 'price-weighted', parameters: { members: ['A', 'B'] } });
    const events = ['date,id,type,ratio,other', '2024-09-13,A,split,4,', '2024-09-13,B,spin-off,1,C'];
    await api.load({
      ...observations('2024-09-12,A,100', '2024-09-13,A,25', '2024-09-12,B,100', '2024-09-13,B,40', '2024-09-13,C,60'),
      'e.csv': events,
      'p.json': average,
    });
    await committee.enact('PW', { kind: 'launch', date: '2024-09-12' });
    expect(await api.publish()).toMatchObject([{ status: 'published', days: 2 }]);
  });

  it('puts a rejected rebalance to a new vote once it is postponed', async () => {
    await api.load(
      Object.fromEntries(equityBook({ seed: 5, baseDate: '2024-04-30', lastDate: '2024-06-28', stocks: 30 })),
    );
    await committee.enact('IIBBLP', { kind: 'launch', date: '2024-06-17' });
    await api.publish({ to: '2024-05-20' });
    await committee.decide('IIBBLP-2', 'reject');
    expect(await waitOf('IIBBLP')).toBe('the committee to approve the rebalance of 2024-06-21');
    await committee.enact('IIBBLP', { kind: 'postpone', date: '2024-06-21', to: '2024-06-25' });
    expect([await waitOf('IIBBLP'), await committee.open()]).toEqual([
      'the committee to approve the rebalance of 2024-06-25',
      ['IIBBLP-4 rebalance'],
    ]);
    await committee.decide('IIBBLP-4');
    await api.publish();
    expect((await api.list('indexes/IIBBLP/rebalances')).at(-1)).toMatchObject({
      date: '2024-06-25',
      status: 'effective',
    });
    expect((await api.list('indexes/IIBBLP/key-dates', { year: 2024 }))[1].effective).toBe('2024-06-25');
  });

  it('of a daily index waits for each approval, if the definition asks for that', async () => {
    await api.load({
      ...observations(...PRICES),
      'p.json': tracker('P', 'A', { governance: { rebalanceApproval: 'each' } }),
    });
    await committee.enact('P', { kind: 'launch', date: '2024-09-17' });
    expect(await waitOf('P')).toBe('the committee to approve the rebalance of 2024-09-17');
    await committee.decide('P-2');
    expect(await waitOf('P')).toBeUndefined();
  });
});

describe('a live day of the volatility indexes', () => {
  const startCopy = filledOnce(async (first) => {
    committee = await Committee.of(first);
    await first.load(Object.fromEntries(volatilityBook({ seed: 3, baseDate: '2024-10-01', lastDate: '2024-10-31' })));
    await first.publish();
  });
  beforeEach(async () => {
    api = await startCopy();
    committee = committee.on(api);
  });
  const repeat = async (date, ...names) => {
    const rows = [];
    for (const series of names)
      rows.push(`${date},${series},${(await api.list('observations', { series })).at(-1).value}`);
    await api.import(observations(...rows));
  };

  it("waits for that day's Fed Funds, and for a price that may still come", async () => {
    await committee.enact('IIQQQ15', { kind: 'launch', date: '2024-11-01' });
    await repeat('2024-11-01', 'QQQ');
    expect(await waitOf('IIQQQ15')).toMatch(
      /^an operator to import BOFAUCTR for 2024-11-01.*; and for an operator to import DFF for 2024-11-01/,
    );
    await repeat('2024-11-01', 'BOFAUCTR', 'DFF');
    expect([await waitOf('IIQQQ15'), await committee.open()]).toEqual([undefined, []]);
  });

  it('has a hedge delay from a declared disruption to its end, and can take a good-faith estimate', async () => {
    await committee.enact('NXQR40', { kind: 'launch', date: '2024-11-01' });
    const notice = { series: 'NDXNQER', kind: 'exchange', reason: 'Outage' };
    await api.post('disruptions', { ...notice, date: '2024-11-01' });
    await api.expectRefusal(
      () => api.post('disruptions', { ...notice, date: '2024-11-04' }),
      'has an ongoing disruption',
    );
    const { value } = (await api.list('observations', { series: 'NDXNQER' })).at(-1);
    await committee.enact('NXQR40', { kind: 'estimate', series: 'NDXNQER', date: '2024-11-01', value });
    expect(await api.publish({ indexes: ['NXQR40', 'NXQR404'] })).toMatchObject([{ days: 1 }, { days: 0 }]);
    await api.post('disruptions/endings', { ...notice, date: '2024-11-04' });
    await repeat('2024-11-05', 'NDXNQER');
    await api.publish();
    expect((await api.list('levels', { ticker: 'NXQR40', from: '2024-11-01' })).map(({ flags }) => flags)).toEqual([
      ['hedge delay', 'estimated', 'disrupted'],
      ['carried', 'hedge delay', 'disrupted'],
      [],
    ]);
  });

  it.each(['price-failure', 'inaccurate-data', 'force-majeure', 'moratorium'])(
    'flags a disruption of the kind %s, and changes no level by it',
    async (kind) => {
      await api.post('disruptions', { series: 'NDXNQER', kind, date: '2024-10-30', reason: 'Declared late' });
      await repeat('2024-11-01', 'NDXNQER');
      await api.publish();
      expect([(await api.list('levels', { ticker: 'NXQR40' })).at(-1).flags, await committee.open()]).toEqual([
        ['disrupted'],
        [],
      ]);
    },
  );
});

it('lets a new year join the bond family by a methodology change', async () => {
  await startEmpty();
  const book = Object.fromEntries(bondBook({ seed: 5, baseDate: '2024-04-30', lastDate: '2024-07-31', bonds: 60 }));
  const whole = JSON.parse(book['indexes/BSCB.json'][0]);
  const withYears = (maturities) => ({ ...whole, parameters: { ...whole.parameters, maturities } });
  const [last, ...earlier] = whole.parameters.maturities.toReversed();
  const definition = withYears([...earlier, { ...last, baseDate: '2024-06-30' }]);
  await api.load({ ...book, 'indexes/BSCB.json': withYears(earlier) });
  await api.publish({ to: '2024-05-31' });
  await committee.enact('BSCB', { kind: 'methodology', date: '2024-05-31', definition });
  await api.publish();
  expect(await api.levels()).toEqual(await backtested({ ...book, 'indexes/BSCB.json': definition }));
});
