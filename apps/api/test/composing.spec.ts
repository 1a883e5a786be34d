import { Committee } from './committee';
import { backtested, observations, TestPlatform, tracker } from './harness';

let api: TestPlatform;
beforeAll(async () => (api = await TestPlatform.start()));
afterAll(() => api.stop());

const defined = (id: string, methodology: string, parameters: object, changes = {}) => ({
  [`${id}.json`]: tracker(id, '', { methodology, parameters, ...changes }),
});
const fileOf = async (index: string, date: string, ending: string): Promise<string | undefined> =>
  (await api.get(`indexes/${index}/files/${date}`)).files.find(({ name }) => name.endsWith(ending))?.text;

it('waits for a parent that is behind, but not for one whose market is closed', async () => {
  // 2 September 2024 is a holiday in New York alone.
  const base = { baseDate: '2024-08-30' };
  const book = {
    'US.json': tracker('US', 'S', { ...base, calendar: 'XNYS' }),
    ...defined('MIX', 'basket', { weights: { US: 0.5, L: 0.5 } }, base),
    ...observations('2024-08-30,S,10', '2024-09-03,S,11', '2024-08-30,L,10', '2024-09-02,L,12', '2024-09-03,L,12'),
  };
  await api.load(book);
  await api.publish({ indexes: ['US'], to: '2024-08-30' });
  expect(await api.publish({ indexes: ['MIX'] })).toMatchObject([
    { status: 'waiting', to: '2024-09-02', reason: 'its parent US to publish 2024-09-03' },
  ]);
  await api.publish({ indexes: ['US', 'MIX'] });
  expect((await api.levels({ ticker: 'MIX' })).at(-1)).toBe('MIX 2024-09-03 115.00');
  expect(await backtested(book)).toEqual(expect.arrayContaining(await api.levels({ ticker: 'MIX' })));
});

it("puts a live basket's reset before the committee, and then sends its pro-forma", async () => {
  const committee = await Committee.of(api);
  const dates = ['2024-09-26', '2024-09-27', '2024-09-30'];
  await api.load({
    ...defined(
      'PAIR',
      'basket',
      { weights: { P: 0.5, Q: 0.5 }, resets: { months: [9], daysBeforeMonthEnd: 0 } },
      { baseDate: dates[0] },
    ),
    ...observations(...dates.flatMap((date, at) => [`${date},P,${10 + at}`, `${date},Q,10`])),
  });
  const launch = await committee.enact('PAIR', { kind: 'launch', date: dates[0] });
  await api.post(`proposals/${launch}/announcements`);
  expect(await api.publish({ indexes: ['PAIR'] })).toMatchObject([{ status: 'waiting', to: dates[1] }]);
  expect(await committee.open()).toEqual(['PAIR-2 rebalance']);
  await committee.decide('PAIR-2');
  await api.post('proposals/PAIR-2/announcements');
  await api.publish({ indexes: ['PAIR'] });
  expect((await api.list(`levels/PAIR/${dates[2]}/weights`)).map(({ weight }) => Number(weight))).toEqual([0.5, 0.5]);
  expect(await fileOf('PAIR', dates[1], '_PRO.SDC')).toContain('P\t0.5000000000\tKEEP');
});

it('restates for a corrected expiry, and not for a contract that is newly listed', async () => {
  const contracts = (...rows: string[]) => ({ 'futures.csv': ['id,root,expiry', ...rows] });
  await api.load({
    ...defined('FUT', 'rolling-futures', { root: 'F', roll: { daysBeforeExpiry: 2 } }),
    ...contracts('F1,F,2024-09-20', 'F2,F,2024-12-20'),
    ...observations('2024-09-12,F1,10', '2024-09-13,F1,11', '2024-09-12,F2,10', '2024-09-13,F2,12'),
  });
  await api.publish({ indexes: ['FUT'] });
  const open = () => api.list('proposals', { index: 'FUT', open: true });
  await api.import(contracts('F3,F,2025-03-21'));
  expect(await open()).toEqual([]);
  const [{ position }] = await api.import(contracts('F1,F,2024-09-16'), { reason: 'The expiry was mistyped' });
  expect(await open()).toMatchObject([{ kind: 'restatement' }]);
  await api.post(`imports/${position}/reversal`, { reason: 'It was right' });
  expect(await open()).toEqual([]);
});

it("shows subscribers a continuous index's next members in the adjusted close", async () => {
  await api.load({
    ...defined('ALL', 'capitalisation-weighted', { weighting: 'market-value', updates: 'continuous' }),
    'equities.csv': [
      'date,id,company,sector,country,size,currency,shares,float,member',
      '2024-01-02,OLD,Old,Energy,GB,large,GBP,10,1,true',
      '2024-09-13,NEW,New,Banks,GB,large,GBP,30,1,true',
    ],
    ...observations('2024-09-12,OLD,10', '2024-09-12,NEW,10'),
  });
  await api.publish({ indexes: ['ALL'] });
  expect(await fileOf('ALL', '2024-09-12', '_CLS.SDC')).not.toContain('NEW');
  expect(await fileOf('ALL', '2024-09-12', '_ADJ.SDC')).toContain(
    '20240913\tNEW\t10\tGBP\t1\t30\t300\t0.7500000000\t4\t',
  );
});
