import { sourcesOf } from '../../test/files';
import { MarketData } from '../market-data/market-data';

const ROW = {
  ...{ date: '2024-01-22', id: 'B', issuer: 'Acme', country: 'US', currency: 'USD', coupon: '6', frequency: '2' },
  ...{ day_count: '30/360', accrual_start: '2023-05-15', maturity: '2028-05-15', face: '600', features: '' },
  first_coupon: '',
};

async function stored(changes, delimiter = ',') {
  const row = { ...ROW, ...changes };
  const lines = [Object.keys(row), Object.values(row)].map((cells) => cells.join(delimiter));
  const data = await MarketData.read(sourcesOf({ 'bonds.csv': lines }));
  return [...data.records.get('bonds').byKey.values()][0].fields;
}

describe.each([',', ';'])('in a file with "%s" between its cells', (delimiter) => {
  it.each(['', 'N/A', 'Perpetual', 'PERP', '9999-12-31', '99991231', '12/31/9999', '31.12.9999', '31-Dec-2999'])(
    'stores no maturity for "%s"',
    async (maturity) => expect(await stored({ maturity }, delimiter)).not.toHaveProperty('maturity'),
  );

  it.each(['', '-', 'n/a'])('stores no coupon for "%s"', async (coupon) => {
    expect(await stored({ coupon }, delimiter)).not.toHaveProperty('coupon');
  });
});

it.each([
  ['30/360 US', '30/360'],
  ['Actual/Actual (ICMA)', 'ACT/ACT'],
  ['30e/360', '30E/360'],
  ['ISMA-30/360', '30E/360'],
  ['Actual/360', 'ACT/360'],
  ['ACT_365F', 'ACT/365'],
  ['Actual/365 (Fixed)', 'ACT/365'],
])('reads the day count %s as %s', async (text, dayCount) => {
  expect((await stored({ day_count: text })).day_count).toBe(dayCount);
});

it('stores tags, issuers and a far maturity as the first release did', async () => {
  expect(await stored({ features: 'FRN;144A', issuer: 'ACME Corp.', maturity: '2199-12-31' })).toMatchObject({
    features: '144a;frn',
    issuer: 'ACME Corp.',
    maturity: '2199-12-31',
  });
});

it.each([
  [{ day_count: 'ACT/ACT ISDA' }, 'day_count'],
  [{ day_count: '30E/360 ISDA' }, 'day_count'],
  [{ maturity: '2999-05-15' }, 'maturity'],
  [{ maturity: '2028-02-30' }, 'maturity'],
  [{ accrual_start: '9999-12-31' }, 'accrual_start'],
  [{ first_coupon: '2028-05-16' }, 'first_coupon'],
  [{ first_coupon: '2023-05-15' }, 'first_coupon'],
  [{ coupon: 'six' }, 'coupon'],
  [{ coupon: '0', frequency: '0', first_coupon: '2023-11-15' }, 'frequency'],
])('refuses %j', async (changes, column) => {
  await expect(stored(changes)).rejects.toMatchObject({ place: { line: 2, column } });
});
