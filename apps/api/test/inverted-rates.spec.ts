import { verifyExtract } from '@plumbline/extracts';
import { keyOf, unzip } from './archives';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

const closes = (date: string, pair: string, rate: number) => [
  `${date},A,125`,
  `${date},B,100`,
  `${date},${pair},${rate}`,
];
const book = (...rows: string[]) => ({
  'IX.json': tracker('IX', '', { methodology: 'price-weighted', decimals: 4, parameters: { members: ['A', 'B'] } }),
  'equities.csv': [
    'date,id,company,sector,country,size,currency,shares,float,member',
    '2024-01-02,A,A,Energy,GB,large,USD,1,1,true',
    '2024-01-02,B,B,Banks,GB,large,GBP,1,1,true',
  ],
  ...observations(...rows),
});

let api: TestPlatform;
beforeEach(async () => (api = await TestPlatform.start()));
afterEach(() => api.stop());

it('publishes on an inverted rate, restates on its correction, and puts it in the extract', async () => {
  const committee = await Committee.of(api);
  await api.load(book(...closes('2024-09-12', 'GBPUSD', 1.25)));
  await api.publish();
  await api.import(observations(...closes('2024-09-13', 'GBPUSD', 1.28)));
  await api.publish();
  // 100 × (125 / 1.28 + 100) / (125 / 1.25 + 100)
  expect(await api.levels({ from: '2024-09-13' })).toEqual(['IX 2024-09-13 98.8281']);
  expect(await api.list('uses', { series: 'GBPUSD', date: '2024-09-13' })).toMatchObject([{ how: 'read' }]);

  await api.import(observations('2024-09-13,GBPUSD,1.25'), { reason: 'Vendor notice' });
  expect(await committee.open()).toEqual(['IX-1 restatement']);
  await committee.decide('IX-1');
  expect(await api.levels({ from: '2024-09-13' })).toEqual(['IX 2024-09-13 100.0000']);

  const file = await api.download('indexes/IX/extract', { from: '2024-09-12', to: '2024-09-13' });
  expect((await verifyExtract(file, { key: await keyOf(api) })).failure).toBeUndefined();
  expect(String((await unzip(file)).get('8-1-d-set-aside.csv'))).toContain('GBPUSD,2024-09-13,1.28');
});

it.each([
  ['USDGBP', 0.8, 'GBPUSD', []],
  ['GBPUSD', 1.25, 'USDGBP', ['IX-1 restatement']],
])('changes no level published on %s when the other direction is recorded later', async (pair, rate, other, open) => {
  const committee = await Committee.of(api);
  await api.load(book(...closes('2024-09-12', pair, rate), ...closes('2024-09-13', pair, rate)));
  await api.publish();
  await api.import(observations(`2024-09-12,${other},1`, `2024-09-13,${other},1.1`));
  await api.import(observations(...closes('2024-09-16', pair, rate), `2024-09-16,${other},1.2`));
  await api.publish();
  expect((await api.list('levels')).map(({ level }) => level)).toEqual(Array(3).fill('100.0000'));
  expect(await committee.open()).toEqual(open);
  expect((await api.verify()).failure).toBeUndefined();
});
