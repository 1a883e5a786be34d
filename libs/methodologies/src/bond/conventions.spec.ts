import { isoDate, toDay } from '@plumbline/calendar';
import { accruedInterest, couponAmount, periodOn, withRollDate } from './coupons';
import { days30E360 } from './day-count';
import { cashFlows, yieldFromDirtyPrice } from './yields';

const bond = (dayCount, { maturity = '2028-05-15', firstCoupon = '', accrualStart = '2023-03-01' } = {}) =>
  withRollDate({
    coupon: 6,
    frequency: 2,
    dayCount,
    accrualStart: toDay(accrualStart),
    firstCoupon: firstCoupon ? toDay(firstCoupon) : undefined,
    maturity: toDay(maturity),
  });
const period = (terms, date) => periodOn(terms, [], toDay(date));
const spanOn = (terms, date) => [period(terms, date).start, period(terms, date).end].map(isoDate);
const flowsFrom = (terms, date) => cashFlows(terms, [], toDay(date), { day: terms.maturity, price: 100 });

it.each([
  ['2007-02-28', '2007-03-31', 32],
  ['2007-01-15', '2007-01-31', 15],
  ['2007-08-31', '2008-02-29', 179],
  ['2007-02-28', '2008-02-29', 361],
])('counts %s to %s as %i days of 30E/360', (from, to, days) => {
  expect(days30E360(toDay(from), toDay(to))).toBe(days);
});

// From 15 May there are 77 days to 31 July, and 184 to 15 November.
it.each([
  ['30/360', (6 * 76) / 360, 3],
  ['30E/360', (6 * 75) / 360, 3],
  ['ACT/360', (6 * 77) / 360, (6 * 184) / 360],
  ['ACT/365', (6 * 77) / 365, (6 * 184) / 365],
])('accrues and pays by %s', (dayCount, accrued, coupon) => {
  const terms = bond(dayCount);
  expect(accruedInterest(terms, period(terms, '2024-07-31'), toDay('2024-07-31'))).toBeCloseTo(accrued, 12);
  expect(couponAmount(terms, period(terms, '2024-07-31'))).toBeCloseTo(coupon, 12);
});

// The last period has 182 days, and 105 of them are left on 31 January. By 30E/360 it is also 105, of 180.
it.each([
  ['30E/360', 103, 105 / 180],
  ['ACT/360', 100 + (6 * 182) / 360, 105 / 180],
  ['ACT/365', 100 + (6 * 182) / 365, 105 / 182.5],
])('times a yield by %s', (dayCount, paid, periods) => {
  const flows = flowsFrom(bond(dayCount), '2028-01-31');
  expect(yieldFromDirtyPrice(flows, 2, paid / 1.025 ** periods)).toBeCloseTo(0.05, 12);
});

describe('an odd last coupon', () => {
  const odd = (dayCount) => bond(dayCount, { firstCoupon: '2023-09-01' });

  it('ends coupon dates that run on from the first', () => {
    expect(['2023-04-01', '2023-09-01', '2028-02-29', '2028-03-01'].map((on) => spanOn(odd('30/360'), on))).toEqual([
      ['2023-03-01', '2023-09-01'],
      ['2023-09-01', '2024-03-01'],
      ['2027-09-01', '2028-03-01'],
      ['2028-03-01', '2028-05-15'],
    ]);
  });

  it('runs from month end to month end, and may follow an odd first coupon', () => {
    const terms = bond('30/360', { accrualStart: '2023-01-31', firstCoupon: '2023-09-30' });
    expect(spanOn(terms, '2023-12-01')).toEqual(['2023-09-30', '2024-03-31']);
    expect(couponAmount(terms, period(terms, '2023-02-15'))).toBe(4);
  });

  // 75 actual days, of the 184 to 1 September.
  it.each([
    ['30/360', (6 * 74) / 360, 74 / 180],
    ['ACT/ACT', (3 * 75) / 184, 75 / 184],
    ['ACT/360', (6 * 75) / 360, 75 / 180],
  ])('is paid as accrued, and timed, by %s', (dayCount, amount, time) => {
    expect(flowsFrom(odd(dayCount), '2028-03-01')).toEqual([
      { time: expect.closeTo(time, 12), amount: expect.closeTo(amount, 12) },
      { time: expect.closeTo(time, 12), amount: 100 },
    ]);
  });

  it('adds nothing to the terms of a bond that has none', () => {
    expect(bond('30/360', { firstCoupon: '2023-11-15' })).not.toHaveProperty('rollDate');
  });
});
