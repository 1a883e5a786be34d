import { readFileSync } from 'node:fs';
import { toDay } from '@plumbline/calendar';
import {
  accruedInterest,
  cashFlows,
  dirtyPriceFromYield,
  periodOn,
  withRollDate,
  yieldFromDirtyPrice,
} from '@plumbline/methodologies';
import { parse } from 'csv-parse/sync';
import { reference, rowsIn } from './reference';

const LONG_AGO = '1950-01-01';

function valuation({
  settlement,
  maturity,
  coupon,
  redemption = 100,
  dayCount = '30/360',
  accrualStart = LONG_AGO,
  firstCoupon = '',
}) {
  const terms = withRollDate({
    coupon,
    frequency: 2,
    dayCount,
    accrualStart: toDay(accrualStart),
    maturity: toDay(maturity),
    firstCoupon: firstCoupon ? toDay(firstCoupon) : undefined,
  });
  const day = toDay(settlement);
  const accrued = accruedInterest(terms, periodOn(terms, [], day), day);
  const flows = cashFlows(terms, [], day, { day: terms.maturity, price: redemption });
  return {
    accrued,
    cleanPrice: (percent) => dirtyPriceFromYield(flows, 2, percent / 100, 'street') - accrued,
    yieldPercent: (clean) => 100 * yieldFromDirtyPrice(flows, 2, clean + accrued, 'street'),
  };
}

it.each(rowsIn(reference('data', 'bonds', 'reference_cases.csv')))('matches the case $id', (row) => {
  const bond = valuation({
    settlement: row.settlement,
    maturity: row.redemption_date,
    coupon: Number(row.coupon_pct),
    redemption: Number(row.redemption),
    dayCount: row.day_count,
    accrualStart: row.last_regular_coupon || row.dated_date || LONG_AGO,
    firstCoupon: row.last_regular_coupon ? row.redemption_date : row.first_coupon,
  });
  const given = Number(row.given_value);
  const actual = {
    accrued: () => bond.accrued,
    clean_price: () => bond.cleanPrice(given),
    yield_pct: () => bond.yieldPercent(given),
  }[row.expected]();
  expect(Math.abs(actual - Number(row.expected_value))).toBeLessThanOrEqual(Number(row.tolerance));
});

it('matches the short last coupon when the coupon dates run on from a first coupon', () => {
  const row = rowsIn(reference('data', 'bonds', 'reference_cases.csv')).find(({ id }) => id === 'dax_oddlyield');
  const bond = valuation({
    settlement: row.settlement,
    maturity: row.redemption_date,
    coupon: Number(row.coupon_pct),
    accrualStart: '2004-12-24',
    firstCoupon: '2005-06-24',
  });
  expect(bond.yieldPercent(Number(row.given_value))).toBeCloseTo(Number(row.expected_value), 9);
});

it("matches Apple's bond by 30E/360, as its source counts it", () => {
  const rows = rowsIn(reference('data', 'bonds', 'reference_cases.csv'));
  const [accrued, quote] = ['apple_2022_accrued', 'apple_2022_yield'].map((id) => rows.find((row) => row.id === id));
  const { settlement, redemption_date: maturity, coupon_pct: coupon } = quote;
  const bond = valuation({ settlement, maturity, coupon: Number(coupon), dayCount: '30E/360' });
  expect(bond.accrued).toBeCloseTo(Number(accrued.expected_value), 4);
  expect(bond.yieldPercent(Number(quote.given_value))).toBeCloseTo(Number(quote.expected_value), 2);
});

it("matches Excel's prices to 1e-7, but for its own rule from 31 March to the end of February", () => {
  const rows = rowsIn(reference('data', 'bonds', 'excel2010_PRICE_semiannual_30_360.csv'));
  const misses = rows.filter(({ settlement, maturity, coupon, redemption, ...row }) => {
    const price = valuation({ settlement, maturity, coupon: coupon * 100, redemption: Number(redemption) }).cleanPrice(
      row.yield * 100,
    );
    return !(Math.abs(price - row.clean_price) <= 1e-7);
  });
  expect(rows.length - misses.length).toBeGreaterThanOrEqual(696);
  expect(
    misses.filter(({ settlement, maturity }) => !(settlement.endsWith('-03-31') && /-02-2[89]$/.test(maturity))),
  ).toEqual([]);
});

it("comes within 2 bp of BlackRock's yield on about 91% of 3,002 bonds", () => {
  const rows = parse(readFileSync(reference('data', 'bonds', 'ishares_LQD_2025-12.csv')), {
    columns: true,
    bom: true,
    relax_column_count: true,
  });
  const bonds = rows.filter((row) => row['Asset Class'] === 'Fixed Income');
  const near = bonds.filter((row) => {
    const maturity = new Date(`${row.Maturity} UTC`).toISOString().slice(0, 10);
    const bond = valuation({ settlement: '2025-12-18', maturity, coupon: Number(row['Coupon (%)']) });
    return Math.abs(bond.yieldPercent(Number(row.Price)) - Number(row['YTM (%)'])) <= 0.02;
  });
  expect(bonds).toHaveLength(3002);
  expect(Math.round((100 * near.length) / bonds.length)).toBeGreaterThanOrEqual(91);
});
