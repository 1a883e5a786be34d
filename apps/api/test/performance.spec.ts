import { factsheetPage } from '../../cli/src/factsheet/page';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

const HOSTILE = '<script>alert(1)</script>';
const DATES = ['2024-09-12', '2024-09-13', '2024-09-16', '2024-09-17'];
const market = {
  methodology: 'capitalisation-weighted',
  parameters: { weighting: 'market-value', updates: 'continuous' },
};
let api: TestPlatform, firstDay: number;

beforeAll(async () => {
  api = await TestPlatform.start();
  await api.load({
    'IX.json': tracker('IX', '', { ...market, name: HOSTILE }),
    'equities.csv': [
      'date,id,company,sector,country,size,currency,shares,float,member',
      `2024-01-02,A,${HOSTILE},Energy,GB,large,GBP,1,1,true`,
      '2024-01-02,B,B Company,Banks,GB,large,GBP,3,1,true',
    ],
    ...observations(
      ...[100, 110, 88, 96.8].flatMap((price, at) => ['A', 'B'].map((id) => `${DATES[at]},${id},${price}`)),
    ),
  });
  await api.publish({ to: DATES[0] });
  firstDay = await api.head();
  await (await Committee.of(api)).enact('IX', { kind: 'launch', date: DATES[2] });
  await api.publish();
});
afterAll(() => api.stop());

it('gives statistics of the published levels, over a range and as known at a moment', async () => {
  const whole = async (query = {}) => (await api.get('statistics/IX', query)).items.at(-1);
  expect(await whole()).toMatchObject({ period: 'all', return: '-0.0320000000', maxDrawdown: '-0.2000000000' });
  expect(await whole({ from: '2024-09-14' })).toMatchObject({ return: '0.1000000000', from: DATES[2] });
  expect(await whole({ knownAt: firstDay })).toMatchObject({ to: DATES[0] });
  await expect(whole({ from: '2025-01-01' })).rejects.toThrow('404 IX has no published level from 2025-01-01');
  await expect(api.get('statistics/NONE')).rejects.toThrow(/^404 .*NONE/);
});

it("makes a factsheet that tells live from back-tested, and keeps a user's text as text", async () => {
  const sheet = await api.get('factsheets/IX');
  expect(sheet.levels.map(({ isLive }) => isLive)).toEqual([false, false, true, true]);
  expect(sheet.holdings).toMatchObject([{ id: 'B', weight: '0.7500000000', sector: 'Banks' }, { id: 'A' }]);
  const page = factsheetPage(sheet, sheet.knownAt);
  expect(page).toMatch(/<path class="back-tested" d="M[\d. Lh]+"\/><path class="live" d="M[\d. Lh]+"/);
  expect(page).toMatch(/live, from 2024-09-16[^]*Partly back-tested[^]*-3.20%[^]*Banks<\/td><td>75.00%/);
  expect(page).not.toMatch(/<script|NaN|undefined|https?:/);
});

describe('a draft', () => {
  const twice = tracker('DRAFT', '', { methodology: 'exposure', parameters: { underlying: 'IX', exposure: 2 } });

  it("is back-tested on a parent's published levels, and nothing is recorded", async () => {
    const head = await api.head();
    const { factsheets, stop } = await api.post('backtests', twice);
    expect([factsheets[0].levels.map(({ level }) => level), stop]).toEqual([
      ['100.00', '120.00', '72.00', '86.40'],
      undefined,
    ]);
    expect(await api.head()).toBe(head);
  });

  it('says where it stops, and is refused as a definition would be', async () => {
    expect((await api.post('backtests', tracker('DRAFT', 'MISSING'))).stop.reason).toMatch('no price of MISSING');
    await expect(api.post('backtests', { ...twice, calendar: 'NONE' })).rejects.toThrow(/^400 .*calendar must be/);
    await expect(api.post('backtests', { ...twice, id: 'IX' })).rejects.toThrow('a cycle of parents: IX → IX');
  });
});
