import { isoDate, toDay } from '@plumbline/calendar';
import { contextOf, keyDatesIn, KnownFacts, NO_FACTS, runIndex, weightsAt } from '@plumbline/engine';
import fc from 'fast-check';
import { daily, define, factsOf, rulesOf, run } from '../../../engine/test/market';

const parameters = {
  maturities: [{ year: 2026, ticker: 'Y26' }],
  countries: ['US'],
  minRating: 'BBB-',
  minFace: 500,
  minFaceToStay: 400,
  excludedFeatures: ['floating'],
  parCallMonths: 13,
  issuerLimit: 1,
  reconstitutionMonths: [6, 12],
  exclusionRebalances: 3,
  billRate: 'BILL',
};
const BASE = '2024-01-31';
const family = (changes = {}, more = {}) =>
  define('target-maturity', { ...parameters, ...changes }, { baseDate: BASE, ...more });
/** It accrues 0.01 a day, from 1 January and 1 July. */
const bond = (id, changes = {}) => ({
  date: '2023-01-02',
  id,
  issuer: id,
  country: 'US',
  currency: 'USD',
  coupon: 3.6,
  frequency: 2,
  day_count: '30/360',
  accrual_start: '2020-07-01',
  maturity: '2026-07-01',
  face: 1000,
  sp: 'A',
  ...changes,
});
const constant = (value, weekdays = 140) => daily('2024-01-01', Array(weekdays).fill(value));
/** On the base date, 99.70 and 0.30 accrued make par, so the index holds a face of 100. */
const market = (bonds, more = {}, weekdays?) => ({
  bonds,
  ...more,
  series: {
    BILL: constant(0, weekdays),
    ...Object.fromEntries(bonds.map(({ id }) => [id, constant(99.7, weekdays)])),
    ...more.series,
  },
});
const on = ({ dates, levels }, date) => levels[dates.indexOf(date)];
const heldOn = (result, date) => Object.keys(result.weights(date));

describe('the level', () => {
  const alone = (more, changes = {}) => run(family(), market([bond('A', changes)], more), 'Y26');

  it('accrues, and has an unflagged level on a month end that is no business day', () => {
    const result = alone({});
    expect([on(result, '2024-02-15'), on(result, '2024-03-31')]).toEqual(['100.1400', '100.6000']);
    expect(new Set(result.flags)).toEqual(new Set(['']));
  });

  it('grows a payment at the bill rate from its own date', () => {
    // A coupon of 1.8 on Saturday 10 February. The face is 100 / 1.0141, as 1.71 had accrued on the base date.
    const result = alone({ series: { BILL: constant(36) } }, { maturity: '2026-08-10' });
    const cash = 1.8 * (1 - (0.36 * 91) / 360) ** (-2 / 91);
    expect(on(result, '2024-02-12')).toBe(((99.7 + 0.02 + cash) / 1.0141).toFixed(4));
    expect([heldOn(result, '2024-02-28'), heldOn(result, '2024-02-29')]).toEqual([['A', 'CASH'], ['A']]);
  });

  it('repays a sink at par, and then a redemption at its price with accrued interest', () => {
    const date = '2024-02-06';
    const result = alone({
      schedules: [{ id: 'A', date, type: 'sink', value: 20 }],
      'corporate-events': [{ id: 'A', date, type: 'redemption', ratio: 0.5, price: 102 }],
    });
    // 20, then 40 × 1.0235, and 40 left at 1.0005.
    expect(on(result, date)).toBe('100.9600');
  });

  it('accrues nothing from a default, and holds cash once the bond has left', () => {
    const result = alone({ 'corporate-events': [{ id: 'A', date: '2024-02-06', type: 'default' }] });
    expect([on(result, '2024-02-06'), on(result, '2024-07-02')]).toEqual(['99.7000', '99.7000']);
    expect(result.weights('2024-02-29')).toEqual({ CASH: 1 });
  });

  it('accrues ACT/ACT, from a long first coupon', () => {
    const result = alone({}, { day_count: 'ACT/ACT', accrual_start: '2023-10-01', first_coupon: '2024-07-01' });
    const dirty = (daysOf2024) => 99.7 + 1.8 * (92 / 184 + daysOf2024 / 182);
    expect(on(result, '2024-02-15')).toBe(((100 * dirty(45)) / dirty(30)).toFixed(4));
  });
});

describe('eligibility', () => {
  it.each([
    ['Currency', { currency: 'EUR' }],
    ['Country', { country: 'BR' }],
    ['Rating', { sp: 'BB+', moodys: 'Ba1' }],
    ['Coupon', { coupon: 0 }],
    ['Features', { features: 'callable;floating' }],
    ['Maturity', { maturity: BASE }],
    ['Face outstanding', { face: 499 }],
  ])('fails a bond on %s alone', (rule, changes) => {
    const { weights, explain } = run(
      family(),
      market([bond('A', { sp: 'BB+', moodys: 'Baa3' }), bond('B', changes)]),
      'Y26',
    );
    expect(weights(BASE)).toEqual({ A: 1 });
    expect(
      explain(BASE, 'B')
        .entries.filter(({ passed }) => passed === false)
        .map(({ label }) => label),
    ).toEqual([rule]);
  });

  it('asks less face of a member, and keeps a leaver out until the third rebalance after', () => {
    const rows = [
      bond('A'),
      bond('A', { date: '2024-02-01', face: 400 }),
      bond('B'),
      bond('B', { date: '2024-02-01', face: 399 }),
      bond('B', { date: '2024-03-01' }),
    ];
    const result = run(family(), market(rows), 'Y26');
    expect(['01-31', '02-29', '03-31', '04-30', '05-31'].map((day) => heldOn(result, `2024-${day}`).join(''))).toEqual([
      'AB',
      'A',
      'A',
      'A',
      'AB',
    ]);
  });

  it('keeps out a new bond that has been called', () => {
    const events = [{ id: 'B', date: '2024-03-01', type: 'redemption', price: 100, announced: '2024-01-15' }];
    expect(heldOn(run(family(), market([bond('A'), bond('B')], { 'corporate-events': events }), 'Y26'), BASE)).toEqual([
      'A',
    ]);
  });
});

describe('effective maturity', () => {
  it.each([
    ['a premium bond goes to its call', 104, '2026-07-01', 100, true],
    ['a discount bond stays', 96, '2026-07-01', 100, false],
    ['a dear call is not the lower yield', 101, '2026-07-01', 103, false],
    ['a par call within 13 months is ignored', 104, '2026-12-01', 100, false],
    ['a par call a day earlier is not', 104, '2026-11-30', 100, true],
  ])('%s', (_, price, date, value, isIn) => {
    const more = { series: { A: constant(price) }, schedules: [{ id: 'A', date, type: 'call', value }] };
    expect(heldOn(run(family(), market([bond('A', { maturity: '2028-01-01' })], more), 'Y26'), BASE)).toEqual([
      isIn ? 'A' : 'CASH',
    ]);
  });
});

describe('the issuer limit', () => {
  const weigh = (faces, issuerOf = (at) => at) =>
    run(
      family({ issuerLimit: 0.05 }),
      market(
        faces.map((face, at) => bond(`B${at}`, { face, issuer: issuerOf(at) })),
        {},
        24,
      ),
      'Y26',
    );

  it.each([
    [19, 'equal weights'],
    [20, ''],
  ])('weighs %i issuers equally, with the flag %j', (count, flag) => {
    const result = weigh(Array.from({ length: count }, (_, at) => 500 + at * 100));
    expect(Object.values(result.weights(BASE))).toEqual(Array(count).fill(expect.closeTo(1 / count, 12)));
    expect(result.flags[0]).toBe(flag);
  });

  it('gives weights that sum to 1, with no issuer above it', () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 500, max: 50_000 }), { minLength: 25, maxLength: 60 }), (faces) => {
        const byIssuer = Array(25).fill(0);
        for (const [id, weight] of Object.entries(weigh(faces, (at) => at % 25).weights(BASE)))
          byIssuer[Number(id.slice(1)) % 25] += weight;
        expect(byIssuer.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
        expect(Math.max(...byIssuer)).toBeLessThan(0.05 + 1e-12);
      }),
      { seed: 8, numRuns: 60 },
    );
  });
});

describe('the maturing year', () => {
  const years = (first = {}) =>
    family({
      maturities: [
        { year: 2025, ticker: 'Y25', ...first },
        { year: 2026, ticker: 'Y26', baseDate: '2024-03-31' },
      ],
    });
  const bonds = [
    bond('A', { maturity: '2025-10-01' }),
    bond('A', { date: '2025-02-03', maturity: '2025-10-01', sp: 'B' }),
    bond('LATE', { date: '2025-01-06', maturity: '2025-12-01' }),
  ];
  const longMarket = market(bonds, { series: { BILL: constant(3.6, 530), YEAR_END: constant(7.2, 530) } }, 530);

  it('takes nothing in, exempts what it holds, reinvests until June, and ends with the year', () => {
    const result = run(years(), longMarket, 'Y25');
    expect(['04-29', '04-30', '10-31'].map((day) => heldOn(result, `2025-${day}`))).toEqual([
      ['A', 'CASH'],
      ['A'],
      ['CASH'],
    ]);
    expect(result.dates.at(-1)).toBe('2025-12-31');
  });

  it.each([
    [2, ['A']],
    [1, ['A', 'CASH']],
  ])("on revision %i holds %j after June's update is moved into July", (revision, ids) => {
    const facts = factsOf(market([bond('A', { maturity: '2025-12-10' })], {}, 400));
    const rules = rulesOf({ ...years(), revision }, { kind: 'postpone', date: '2025-06-30', to: '2025-07-01' });
    const { states } = runIndex({ ...rules, facts, through: toDay('2025-07-01') });
    expect(weightsAt(rules, states.at(-1), 'Y25').map(({ id }) => id)).toEqual(ids);
  });

  it('starts a later year at the base value, on its own base date', () => {
    const { dates, levels } = run(years(), longMarket, 'Y26');
    expect([dates[0], levels[0], dates.at(-1) > '2026']).toEqual(['2024-03-31', '100.0000', true]);
  });

  it.each([
    [{}, (1 - (0.036 * 91) / 360) ** (-3 / 91), '13-week bill'],
    [{ yearEndBill: { series: 'YEAR_END', maturity: '2026-01-02' } }, (1 - (0.072 * 63) / 360) ** (-3 / 63), ''],
  ])('holds the year-end bill from November, or flags its stand-in: %j', (entry, growth, flag) => {
    const result = run(years(entry), longMarket, 'Y25');
    expect(on(result, '2025-11-03') / on(result, '2025-10-31')).toBeCloseTo(growth, 5);
    expect(result.flags[result.dates.indexOf('2025-11-03')]).toBe(flag);
  });

  it('sells a bond whose call has lapsed, to the later year', () => {
    const called = market(
      [bond('A', { maturity: '2026-10-01' })],
      { series: { A: constant(103, 530) }, schedules: [{ id: 'A', date: '2025-07-01', type: 'call', value: 100 }] },
      530,
    );
    const held = (ticker) => ['2025-07-30', '2025-07-31'].map((date) => heldOn(run(years(), called, ticker), date));
    expect([held('Y25'), held('Y26')]).toEqual([
      [['A'], ['CASH']],
      [['CASH'], ['A']],
    ]);
  });
});

it("gives the rulebook's key dates", () => {
  const dates = keyDatesIn(contextOf(family({}, { calendar: 'SIFMA' }), new KnownFacts(NO_FACTS)), 2024);
  const shown = ({ kind, reference, announcement, proForma, effective }) => [
    kind,
    ...[reference, announcement, proForma, effective].map(isoDate),
  ];
  expect([dates[2], dates[5]].map(shown)).toEqual([
    ['rebalance', '2024-03-15', '2024-03-21', '2024-03-22', '2024-03-31'],
    ['reconstitution', '2024-06-14', '2024-06-21', '2024-06-24', '2024-06-30'],
  ]);
});
