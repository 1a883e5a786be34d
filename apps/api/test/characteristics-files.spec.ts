import { readdirSync } from 'node:fs';
import BSCB from '../../../docs/examples/BSCB.json';
import SPFEVCI from '../../../docs/examples/SPFEVCI.json';
import { scratchFolder } from '../../../libs/books/test/files';
import { Committee } from './committee';
import { observations, TestPlatform, tracker } from './harness';

let api, committee;
beforeAll(async () => {
  api = await TestPlatform.start({ isServer: false });
  committee = await Committee.of(api);
});
afterAll(() => api.stop());

/** The header and the rows of a day's file, without the index's name, and with bars for tabs. */
async function linesOf(index, date, ending) {
  const { files } = await api.get(`indexes/${index}/files/${date}`);
  const { text } = files.find(({ name }) => name.endsWith(ending));
  return text
    .split('\n')
    .slice(0, -2)
    .map((line) => line.split('\t').slice(1).join('|'));
}
const rowsOf = async (index, date, ending) => (await linesOf(index, date, ending)).slice(1);

describe('an equity index, one of whose shares is renamed and then split', () => {
  const HEADER = 'date,id,company,sector,country,size,currency,shares,float,member,ric,region,market';
  const rowOfY = (sector) => `2024-01-02,Y,=Why,${sector},GB,mid,GBP,1,1,true,,,`;
  beforeAll(async () => {
    await api.load({
      ...observations('2024-09-12,X,60', '2024-09-12,Y,40', '2024-09-13,X,80', '2024-09-13,Y,40'),
      'equities.csv': [
        HEADER,
        '2024-01-02,X,Ex,Energy,GB,large,GBP,1,1,true,X.L,Europe,Developed',
        '2024-09-16,Z,Zed,Energy,GB,large,GBP,1,1,true,Z.L,Europe,Developed',
        rowOfY('Retail'),
      ],
      'events.csv': [
        'date,id,type,ratio,other,announced',
        '2024-09-16,X,rename,,Z,2024-09-10',
        '2024-09-16,Z,split,2,,',
        '2024-09-20,Z,rename,,W,2024-09-13',
      ],
      'pw.json': tracker('PW', '', {
        methodology: 'price-weighted',
        rics: { PW: '.PW' },
        parameters: { members: ['X', 'Y'] },
      }),
    });
    await api.publish({ indexes: ['PW'], to: '2024-09-12' });
    await committee.enact('PW', { kind: 'estimate', series: 'X', date: '2024-09-13', value: '80' });
    await api.publish({ indexes: ['PW'] });
  });

  it('has a characteristics file', async () => {
    expect(await linesOf('PW', '2024-09-13', '_II.CHR')).toEqual([
      'INDEX CODE|EFFECTIVE DATE|TICKER|COMPANY|SECTOR|COUNTRY|REGION|SIZE|DEVELOPED/EMERGING|STATUS|RIC',
      'PW|20240913|X|Ex|Energy|GB|Europe|large|developed|back-tested|X.L',
      "PW|20240913|Y|'=Why|Retail|GB||mid||back-tested|",
    ]);
  });

  it("lists each rename once it is announced, under that day's id", async () => {
    expect(await rowsOf('PW', '2024-09-12', '.SDE')).toEqual([
      'PW|20240916|X|RENAME|rename to Z|20240910|back-tested|X.L',
    ]);
    expect((await rowsOf('PW', '2024-09-13', '.SDE')).slice(1)).toEqual([
      'PW|20240916|X|SPLIT|split into 2 for 1|20240913|back-tested|X.L',
      'PW|20240920|X|RENAME|rename to W|20240913|back-tested|X.L',
    ]);
  });

  it('opens the next day under the new id and RIC, with the flag of the price', async () => {
    expect((await rowsOf('PW', '2024-09-13', '_CLS.SDC'))[0]).toMatch(/^PW\|20240913\|X\|80\|.*\|estimated\|X\.L$/);
    expect((await rowsOf('PW', '2024-09-13', '_ADJ.SDC'))[1]).toMatch(/^PW\|20240916\|Z\|40\|.*\|estimated\|Z\.L$/);
  });

  it("takes the new id's ticks for an indicative level", async () => {
    await api.import({ 'ticks.csv': ['time,series,value', '2024-09-16T09:00:00Z,Z,42', '2024-09-16T09:01:00Z,X,999'] });
    // (42 + 40) / (80 / 120)
    expect((await api.get('indicative-levels/.PW')).indicative).toMatchObject({ ticker: 'PW', level: '123.00' });
  });

  it("shows and accepts the index's RIC, and a security's", async () => {
    expect(await rowsOf('.PW', '2024-09-12', '.SDL')).toEqual(['PW|20240912|100.00||GBP|back-tested||.PW']);
    expect(await api.levels({ ticker: '.PW' })).toEqual(['PW 2024-09-12 100.00', 'PW 2024-09-13 120.00']);
    const { security } = await api.get('levels/.PW/2024-09-12/explanation', { id: 'X.L' });
    expect(security).toMatchObject({ id: 'X', weight: '0.6000000000' });
  });

  it('does not version or send a day again for a change of its characteristics alone', async () => {
    const folder = scratchFolder();
    api.secrets.set(
      'destinations.json',
      JSON.stringify([{ name: 'fund', indexes: ['PW'], from: '2024-09-12', folder }]),
    );
    await api.post('deliveries');
    await api.import({ 'equities.csv': [HEADER, rowOfY('Media')] }, { reason: 'Reclassified' });
    // This replaces both days' publications, and changes the first day's figures alone.
    await committee.enact('PW', { kind: 'estimate', series: 'Y', date: '2024-09-12', value: '40' });
    await api.post('deliveries');
    const reissued = readdirSync(folder).filter((name) => name.endsWith('_V2_II.CHR'));
    expect(reissued).toEqual(['20240912_PW_V2_II.CHR']);
    expect((await rowsOf('PW', '2024-09-12', '_II.CHR'))[1]).toContain('Media');
    expect((await api.get('indexes/PW/files/2024-09-13')).version).toBe(1);
  });
});

it("describes a family's bonds, and follows a rename into the pro-forma", async () => {
  const dates = [
    '01-12',
    '01-31',
    ...[1, 2, 5, 6, 7, 8, 9, 12, 13, 14, 15, 16].map((day) => `02-${String(day).padStart(2, '0')}`),
  ];
  const terms = 'US,USD,3.6,2,30/360,2020-07-01,2026-07-01,1000000000,A';
  await api.load({
    ...observations(
      ...dates.flatMap((date) => [`2024-${date},OLD,100`, `2024-${date},BILL,0`]),
      ...[20, 21, 22, 23].flatMap((day) => [`2024-02-${day},NEW,100`, `2024-02-${day},BILL,0`]),
    ),
    'bonds.csv': [
      'date,id,issuer,country,currency,coupon,frequency,day_count,accrual_start,maturity,face,sp,sector,region,bond_type,aggregate_rating,market,ric',
      `2023-01-02,OLD,Acme,${terms},Industrials,North America,Senior,A-,developed,US123=`,
    ],
    'events.csv': ['date,id,type,other', '2024-02-20,OLD,rename,NEW'],
    'family.json': {
      ...{ ...BSCB, baseDate: '2024-01-31' },
      parameters: { ...BSCB.parameters, billRate: 'BILL', maturities: [{ year: 2026, ticker: 'Y26' }] },
    },
  });
  await api.publish({ indexes: ['BSCB'] });
  expect(await linesOf('BSCB', '2024-02-16', '_II.CHR')).toEqual([
    'INDEX CODE|EFFECTIVE DATE|TICKER|ISSUER|COUNTRY|CURRENCY|COUPON|MATURITY|FACE OUTSTANDING|RATINGS|FEATURES|STATUS|SECTOR|REGION|BOND TYPE|AGGREGATE RATING|DEVELOPED/EMERGING|RIC',
    'Y26|20240216|OLD|Acme|US|USD|3.6|20260701|1000000000|A||back-tested|Industrials|North America|Senior|A-|developed|US123=',
  ]);
  expect(await rowsOf('BSCB', '2024-02-16', '.SDE')).toEqual([
    'Y26|20240220|OLD|RENAME|rename to NEW|20240216|back-tested|US123=',
  ]);
  expect(await rowsOf('BSCB', '2024-02-23', '_PROFI_01.txt')).toEqual([
    'Y26|20240229|20240215|NEW|1.0000000000|KEEP|back-tested|US123=',
  ]);
});

it('gives S&P 500 IQ and its decrement an events file and a pro-forma file', async () => {
  const baseDate = '2024-09-12';
  await api.load({
    ...observations('2024-09-12,U,50', '2024-09-12,RATE,0'),
    'ticks.csv': ['time,series,value', '2024-09-12T16:00:00Z,U,50'],
    'events.csv': ['date,id,type,ratio', '2024-09-13,U,split,2'],
    'iq.json': {
      ...{ ...SPFEVCI, baseDate, baseValue: 100, rics: { SPFEVCI: '.SPFEVCI' } },
      // Twice the target volatility gives a weight of a half.
      parameters: {
        ...SPFEVCI.parameters,
        underlying: 'U',
        rate: 'RATE',
        emptyWindow: 'use-close',
        targetVolatility: 0.1,
        initialVariance: 0.04,
      },
    },
    'less.json': tracker('LESS', 'SPFEVCI', { calendar: 'XNYS', currency: 'USD' }),
  });
  await api.publish({ indexes: ['SPFEVCI', 'LESS'] });
  expect(await linesOf('.SPFEVCI', baseDate, '_PRO.SDC')).toEqual([
    'INDEX CODE|EFFECTIVE DATE|REFERENCE DATE|TICKER|INDEX WEIGHT|ACTION TYPE|STATUS|RIC|INDEX SHARES',
    'SPFEVCI|20240912|20240912|U|0.5000000000|KEEP|back-tested||1',
    'SPFEVCI|20240912|20240912|CASH|0.5000000000|KEEP|back-tested||',
  ]);
  expect(await rowsOf('SPFEVCI', baseDate, '.SDE')).toEqual([
    'SPFEVCI|20240913|U|SPLIT|split into 2 for 1|20240912|back-tested|',
  ]);
  expect(await rowsOf('LESS', baseDate, '_PRO.SDC')).toEqual([
    'LESS|20240912|20240912|SPFEVCI|1.0000000000|KEEP|back-tested||1',
  ]);
  expect(await rowsOf('LESS', baseDate, '.SDE')).toEqual([]);
});
