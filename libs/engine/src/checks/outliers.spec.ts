import { average, heldAt, leveraged, leveragedMarket, live, seriesOf, MONDAY, TUESDAY } from '../../test/live';
import { daily, define } from '../../test/market';

describe('a corporate event', () => {
  const heldBy = (event, A = [100, 100], more = {}) =>
    heldAt(
      average(),
      { series: seriesOf({ A, B: [100, 100] }), 'corporate-events': [{ date: TUESDAY, id: 'A', ...event }] },
      more,
    ).slice(1);

  it('is held for an exit price in the wrong unit, once, and not for a premium', () => {
    expect(heldBy({ type: 'acquisition', price: 10_500 })).toEqual([
      'event: A on 2024-01-09, acquisition at 10500, against a last price of 100',
    ]);
    expect(heldBy({ type: 'deletion', price: 1.05 })).toEqual([
      'event: A on 2024-01-09, deletion at 1.05, against a last price of 100',
    ]);
    expect([heldBy({ type: 'acquisition', price: 125 }), heldBy({ type: 'deletion' })]).toEqual([[], []]);
  });

  it.each([
    [{ type: 'dividend', amount: 15 }, 85, 'dividend of 15'],
    [{ type: 'special-dividend', amount: 15 }, 85, 'special-dividend of 15'],
    [{ type: 'split', ratio: 1.15 }, 87, 'split into 1.15 for 1'],
    [{ type: 'rights', ratio: 0.4, price: 50 }, 86, 'rights to 0.4 for 1 at 50'],
  ])('is held if the price does not bear it out: %j', (event, exPrice, words) => {
    expect(heldBy(event)).toEqual([`event: A on 2024-01-09, ${words}, with a price that went from 100 to 100`]);
    expect(heldBy(event, [100, exPrice])).toEqual([]);
  });

  it('is held for a large dividend on a price that is carried', () => {
    const series = seriesOf({ A: [100, undefined, 100], B: [100, 100, 100] });
    const events = [{ date: TUESDAY, id: 'A', type: 'dividend', amount: 50 }];
    expect(heldAt(average(), { series, 'corporate-events': events })).toEqual([
      TUESDAY,
      'event: A on 2024-01-09, dividend of 50, with a price that went from 100 to 100',
    ]);
  });

  it.each([8000, 0.8])('is held for an offer at %d, which is in the wrong unit', (price) => {
    expect(heldBy({ type: 'rights', ratio: 0.05, price }, [100, 99])).toEqual([
      `event: A on 2024-01-09, rights to 0.05 for 1 at ${price}, against a last price of 100`,
    ]);
  });

  it("is not held if it is the committee's own treatment", () => {
    const events = [{ date: TUESDAY, id: 'A', type: 'deletion', price: '0' }];
    const decided = [{ kind: 'event-treatment', date: TUESDAY, id: 'A', events }];
    expect(heldBy({ type: 'deletion' }, [100, 100], { decided })).toEqual([]);
  });

  it('is held in an index of one underlying too', () => {
    const events = [{ date: TUESDAY, id: 'U', type: 'special-dividend', amount: 11 }];
    expect(heldAt(leveraged(), { ...leveragedMarket(), 'corporate-events': events })).toEqual([
      TUESDAY,
      'event: U on 2024-01-09, special-dividend of 11, with a price that went from 100 to 100',
    ]);
  });
});

describe('a rate or a supplied estimate', () => {
  const heldBy = (changes, governance?, more?) =>
    heldAt(leveraged(governance), leveragedMarket(changes), more).slice(1);

  it('is measured in percentage points, if it is a rate', () => {
    expect(heldBy({ R: [4.33, 433] })).toEqual(['move: R on 2024-01-09, from 4.33 to 433']);
    expect(heldBy({ R: [4.33, 0.0433] })).toEqual(['move: R on 2024-01-09, from 4.33 to 0.0433']);
    expect([heldBy({ R: [0.05, 0.8] }), heldBy({ R: [0.1, -0.4] })]).toEqual([[], []]);
    expect(heldBy({ R: [4, 4.5] }, { tolerances: { ratePoints: 0.25 } })).toHaveLength(1);
  });

  it('may go back to where it lately was', () => {
    const market = leveragedMarket();
    const R = daily('2024-01-05', [5, 1, 5.2]);
    expect(heldAt(leveraged(), { series: { ...market.series, R } })).toEqual([]);
  });

  it('is held again though one slip like it is on record', () => {
    const R = daily('2023-12-26', [4, 4, 400, 4, 4, 4, 4, 4, 4, 4, 400]);
    expect(heldAt(leveraged(), { series: { ...leveragedMarket().series, R } })).toEqual([
      TUESDAY,
      'move: R on 2024-01-09, from 4 to 400',
    ]);
  });

  it("is not held if it is the committee's estimate", () => {
    expect(heldBy({}, {}, { decided: [{ kind: 'estimate', date: TUESDAY, series: 'R', value: '9' }] })).toEqual([]);
  });

  it('may double, if it is a volatility, but not change its unit', () => {
    expect(heldBy({ VOL: [10, 22] })).toEqual([]);
    for (const to of [0.1, 100, 0])
      expect(heldBy({ VOL: [10, to] })).toEqual([`move: VOL on 2024-01-09, from 10 to ${to}`]);
  });

  it('holds the day that reads a factor, which is the day after its date', () => {
    const three = { U: [100, 100, 100], F: [100, 100, 100], R: [4, 4, 4], VOL: [10, 10, 10], VAF: [1, 100] };
    expect(heldAt(leveraged(), leveragedMarket(three))).toEqual([
      '2024-01-10',
      'move: VAF on 2024-01-09, from 1 to 100',
    ]);
  });
});

it('holds an FX rate to half the tolerance of a price', () => {
  const equity = { date: MONDAY, id: 'A', company: 'A', sector: 'S', country: 'GB', size: 'large', shares: 1 };
  const heldBy = (GBPUSD) =>
    heldAt(average(), {
      series: seriesOf({ A: [100, 100], B: [100, 100], GBPUSD }),
      equities: [{ ...equity, currency: 'GBP' }],
    });
  expect(heldBy([1.25, 1.42])).toEqual([TUESDAY, 'move: GBPUSD on 2024-01-09, from 1.25 to 1.42']);
  expect(heldBy([1.25, 1.15])).toEqual([]);
});

describe('a tick', () => {
  const index = define('intraday-volatility-control', {
    ...{ underlying: 'U', rate: 'R', targetVolatility: 0.15, maxWeight: 2, returnScale: 1, initialVariance: 0.0225 },
    ...{ longDecay: 0.95, shortDecay: 0.8, vafDecay: 0.99, timeZone: 'UTC', emptyWindow: 'stop' },
    ...{ window: ['15:25', '15:30'], earlyCloseWindow: ['12:25', '12:30'] },
  });
  const heldBy = (tick, close) =>
    heldAt(index, {
      series: seriesOf({ U: [1000, close], R: [4, 4] }),
      ticks: { U: { '2024-01-08T15:26:00Z': 1000, '2024-01-09T15:26:00Z': tick, '2024-01-09T15:27:00Z': close } },
    }).slice(1);

  it('is held when it is far from both closes, and not when it lies between them', () => {
    expect(heldBy(10_100, 1010)).toEqual([
      expect.stringMatching(/^move: U at 2024-01-09T15:26:00.*, a tick of 10100$/),
    ]);
    expect(heldBy(990, 850)).toEqual([]);
  });
});

describe('a bond', () => {
  const family = define(
    'target-maturity',
    {
      ...{ maturities: [{ year: 2026, ticker: 'Y26' }], countries: ['US'], minRating: 'BBB-', billRate: 'BILL' },
      ...{ minFace: 500, minFaceToStay: 400, excludedFeatures: [], parCallMonths: 13, issuerLimit: 1 },
      ...{ reconstitutionMonths: [6, 12], exclusionRebalances: 3 },
    },
    { baseDate: '2024-01-31', governance: { rebalanceApproval: 'standing' } },
  );
  const terms = { coupon: 3.6, frequency: 2, day_count: '30/360', accrual_start: '2020-07-01', maturity: '2026-07-01' };
  const bond = { date: '2023-01-02', id: 'A', issuer: 'A', country: 'US', currency: 'USD', face: 1000, sp: 'A' };
  // January has 23 weekdays, so the last price is that of 1 February.
  const heldBy = (event, price = 99.7) =>
    live(family, {
      bonds: [{ ...bond, ...terms }],
      series: seriesOf({ A: [...Array(23).fill(99.7), price], BILL: Array(24).fill(0) }, '2024-01-01'),
      'corporate-events': [{ id: 'A', date: '2024-02-01', announced: '2024-02-01', ...event }],
    });

  it('is held for a redemption price in the wrong unit', () => {
    expect(heldBy({ type: 'redemption', price: 1010 }).held).toEqual([
      '2024-02-01',
      'event: A on 2024-02-01, redemption at 1010, against a last price of 99.7',
    ]);
    expect(heldBy({ type: 'redemption', price: 101 })).toMatchObject({ held: [], days: { length: 2 } });
  });

  it('may fall as far as it likes when it defaults, but not rise', () => {
    expect(heldBy({ type: 'default' }, 40)).toMatchObject({ held: [], days: { length: 2 } });
    expect(heldBy({ type: 'default' }, 400).held).toEqual(['2024-02-01', 'move: A on 2024-02-01, from 99.7 to 400']);
  });
});
