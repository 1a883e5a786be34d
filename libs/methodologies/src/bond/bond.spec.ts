import { isoDate, toDay } from '@plumbline/calendar';
import fc from 'fast-check';
import { accruedInterest, couponAmount, couponDate, periodOn } from './coupons';
import { days360 } from './day-count';
import { cashFlows, dirtyPriceFromYield, yieldFromDirtyPrice } from './yields';

const bond = (dayCount, accrualStart, maturity, firstCoupon?) => ({
  coupon: 6,
  frequency: 2,
  dayCount,
  accrualStart: toDay(accrualStart),
  maturity: toDay(maturity),
  firstCoupon: firstCoupon && toDay(firstCoupon),
});
const accruedOn = (terms, date) => accruedInterest(terms, periodOn(terms, [], toDay(date)), toDay(date));
const firstCouponOf = (terms) => couponAmount(terms, periodOn(terms, [], terms.accrualStart));

it.each([
  ['2007-02-28', '2007-03-31', 30],
  ['2008-02-29', '2008-08-31', 180],
  ['2007-02-28', '2008-02-29', 360],
  ['2007-01-15', '2007-01-31', 16],
  ['2007-08-31', '2008-02-29', 179],
])('counts %s to %s as %i days of 30/360', (from, to, days) => {
  expect(days360(toDay(from), toDay(to))).toBe(days);
});

it('runs coupon dates back from maturity, month end to month end', () => {
  const back = (maturity) =>
    [1, 2].map((periods) => isoDate(couponDate(bond('30/360', '2000-01-01', maturity), periods)));
  expect([back('2025-02-28'), back('2025-08-30')]).toEqual([
    ['2024-08-31', '2024-02-29'],
    ['2025-02-28', '2024-08-30'],
  ]);
});

it('accrues ACT/ACT over the days of its own period', () => {
  expect(accruedOn(bond('ACT/ACT', '2020-01-15', '2030-01-15'), '2024-03-15')).toBeCloseTo((3 * 60) / 182, 12);
  expect(accruedOn(bond('ACT/ACT', '2020-01-15', '2030-01-15'), '2024-07-15')).toBe(0);
});

it('pays an odd first coupon as accrued, short or long', () => {
  expect(firstCouponOf(bond('30/360', '2024-04-15', '2030-01-15'))).toBe(1.5);
  expect(firstCouponOf(bond('30/360', '2024-04-15', '2030-01-15', '2025-01-15'))).toBe(4.5);
  // 91 of the 182 days to 15 July, and then a whole period.
  const long = bond('ACT/ACT', '2024-04-15', '2030-01-15', '2025-01-15');
  expect(firstCouponOf(long)).toBeCloseTo(4.5, 12);
  expect(accruedOn(long, '2024-08-15')).toBeCloseTo(1.5 + (3 * 31) / 184, 12);
  expect(isoDate(periodOn(long, [], toDay('2025-01-15')).end)).toBe('2025-07-15');
});

it('schedules steps, sinks and a call between coupon dates', () => {
  const schedule = [
    { type: 'sink', day: toDay('2024-07-15'), value: 50 },
    { type: 'coupon', day: toDay('2024-07-15'), value: 8 },
  ];
  const flows = cashFlows(bond('30/360', '2020-01-15', '2030-01-15'), schedule, toDay('2024-04-15'), {
    day: toDay('2024-10-15'),
    price: 102,
  });
  expect(flows).toEqual([
    { time: 0.5, amount: 3 },
    { time: 0.5, amount: 50 },
    { time: 1, amount: 1 },
    { time: 1, amount: 51 },
  ]);
});

it('finds the yield of any price, negative and distressed ones too', () => {
  const terms = bond('30/360', '2020-01-15', '2054-01-15');
  fc.assert(
    fc.property(
      fc.integer({ min: toDay('2020-01-15'), max: terms.maturity - 5 }),
      fc.integer({ min: -500, max: 30_000 }),
      (settlement, basisPoints) => {
        const flows = cashFlows(terms, [], settlement, { day: terms.maturity, price: 100 });
        expect(yieldFromDirtyPrice(flows, 2, dirtyPriceFromYield(flows, 2, basisPoints / 1e4))).toBeCloseTo(
          basisPoints / 1e4,
          9,
        );
      },
    ),
    { seed: 7, numRuns: 300 },
  );
});
