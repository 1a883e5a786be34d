import { isoDate } from '@plumbline/calendar';
import { contextOf, keyDatesIn, KnownFacts, NO_FACTS } from '@plumbline/engine';
import fc from 'fast-check';
import { daily, define, run } from '../../../engine/test/market';

const parameters = {
  tickers: { price: 'X', total: 'XT', net: 'XN' },
  countries: ['GB'],
  sizes: ['large'],
  lookbackMonths: 2,
  scoreLimit: 3,
  transform: 'two-to-the-z',
  selectTop: 1,
  maxWeight: 1,
  sectorBand: 1,
  rebalanceMonths: [],
  maintenanceMonths: [],
  withholdingTax: 0.2,
};
const BASE = '2024-01-31';
const EX_DATE = '2024-02-01';
const index = (changes = {}, more = {}) =>
  define('factor-tilt', { ...parameters, ...changes }, { currency: 'GBP', baseDate: BASE, ...more });
const row = (id, changes = {}) => ({
  date: '2023-01-02',
  id,
  company: id,
  sector: 'S',
  country: 'GB',
  size: 'large',
  currency: 'GBP',
  shares: 1,
  float: 1,
  member: true,
  ...changes,
});
/** 100 at two month ends and on the base date, with `swing` at the month end between. */
const prices = (after = [], swing = 110) => ({
  '2023-11-30': 100,
  '2023-12-29': swing,
  ...daily(BASE, [100, ...after]),
});
/** A and B have equal scores and capitalisations, so each starts at a half. */
const pair = (A, events = [], more = {}) => ({
  equities: [row('A'), row('B')],
  'corporate-events': events.map((event) => ({ date: EX_DATE, id: 'A', ...event })),
  ...more,
  series: { A: prices(A), B: prices(A.map(() => 100)), ...more.series },
});
const close = (weights) =>
  Object.fromEntries(Object.entries(weights).map(([id, weight]) => [id, expect.closeTo(weight, 12)]));

describe('the divisor method', () => {
  const split = { type: 'split', ratio: 2 };
  const dividend = { type: 'dividend', amount: 0.5 };

  it.each([[[split, dividend]], [[dividend, split]]])(
    'pays a dividend on the shares after a split, in either order: %#',
    (events) => {
      // A's half falls by 1%, and is paid 1%, of which a fifth is withheld.
      expect(['X', 'XT', 'XN'].map((ticker) => run(index(), pair([49.5], events), ticker).levels[1])).toEqual([
        '99.5000',
        '100.0000',
        '99.9000',
      ]);
    },
  );

  it("takes an event's own tax rate before the index's", () => {
    expect(run(index(), pair([90], [{ type: 'dividend', amount: 10, tax_rate: 0.5 }]), 'XN').levels[1]).toBe('97.5000');
  });

  it('splits a carried price too', () => {
    const { levels, flags } = run(index(), pair([undefined, 55], [split]));
    expect([levels, flags]).toEqual([
      ['100.0000', '100.0000', '105.0000'],
      ['', 'carried', ''],
    ]);
  });

  it.each([80, undefined])('divides a weight 80 : 20 by a spin-off, with the parent at %s', (parent) => {
    const { levels, weights } = run(
      index(),
      pair([parent], [{ type: 'spin-off', other: 'C', ratio: 0.5 }], { series: { C: { [EX_DATE]: 40 } } }),
    );
    expect(levels[1]).toBe('100.0000');
    expect(weights(EX_DATE)).toEqual(close({ A: 0.4, B: 0.5, C: 0.1 }));
  });

  it('loses the whole weight of a stock that is deleted at zero, and keeps the divisor', () => {
    const { levels, weights, result } = run(index(), pair([undefined], [{ type: 'deletion', price: 0 }]));
    expect([levels[1], weights(EX_DATE), result.days[1].indexChanges]).toEqual(['50.0000', { B: 1 }, []]);
  });

  it('publishes zero on every ticker when all are deleted at zero', () => {
    const market = pair(
      [1, 1],
      ['A', 'B'].map((id) => ({ id, type: 'deletion', price: 0 })),
    );
    for (const ticker of ['X', 'XT', 'XN'])
      expect(run(index(), market, ticker).levels).toEqual(['100.0000', '0.0000', '0.0000']);
  });

  it('takes a special dividend through the divisor, and not again as points', () => {
    const { levels, result } = run(index(), pair([80], [{ type: 'special-dividend', amount: 20 }]), 'XT');
    expect(levels[1]).toBe('100.0000');
    expect(result.days[1].indexChanges).toMatchObject([{ cause: 'special-dividend', id: 'A', before: 1, after: 0.9 }]);
  });

  it('weighs pence, pounds and dollars in pounds', () => {
    const equities = [row('A', { currency: 'GBX', shares: 100 }), row('B', { currency: 'USD', shares: 2 })];
    const { levels, weights } = run(
      index(),
      pair([100], [], { equities, series: { USDGBP: daily(BASE, [0.5, 0.55]) } }),
    );
    expect(weights(BASE)).toEqual(close({ A: 0.5, B: 0.5 }));
    expect(levels[1]).toBe('105.0000');
  });

  it('follows a declared change from pence to pounds', () => {
    const equities = [row('A', { currency: 'GBX', shares: 100 }), row('A', { date: EX_DATE, shares: 100 }), row('B')];
    expect(run(index(), pair([1], [], { equities })).levels[1]).toBe('100.0000');
  });

  it('never moves a level by corporate events alone, when none has an exit price', () => {
    const part = fc.integer({ min: 1, max: 40 }).map((percent) => percent / 100);
    const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
    const plans = fc.record({
      split: maybe(fc.constantFrom(0.1, 1.5, 7)),
      rights: maybe(part),
      special: maybe(part),
      spinOff: maybe(part),
      leaves: fc.boolean(),
      isPriced: fc.boolean(),
    });
    fc.assert(
      fc.property(plans, ({ split: ratio, rights, special, spinOff, leaves, isPriced }) => {
        let price = 100 / (ratio ?? 1);
        const events = ratio ? [{ type: 'split', ratio }] : [];
        if (rights) events.push({ type: 'rights', ratio: 1, price: price * rights });
        price *= (1 + (rights ?? 1)) / 2;
        if (special) events.push({ type: 'special-dividend', amount: price * special });
        price *= 1 - (special ?? 0);
        if (spinOff) events.push({ type: 'spin-off', other: 'C', ratio: 2 });
        if (leaves) events.push({ id: 'D', type: 'acquisition' });
        const series = { C: { [EX_DATE]: (price * (spinOff ?? 1)) / 2 }, D: prices([100]) };
        const market = pair([isPriced ? price * (1 - (spinOff ?? 0)) : undefined], events.reverse(), {
          series,
          equities: [...'ABD'].map((id) => row(id)),
        });
        expect([run(index(), market).levels[1], run(index(), market, 'XT').levels[1]]).toEqual([
          '100.0000',
          '100.0000',
        ]);
        const average = define('price-weighted', { members: [...'ABD'] }, { currency: 'GBP', baseDate: BASE });
        expect(run(average, market).levels[1]).toBe('100.0000');
      }),
      { seed: 6, numRuns: 300 },
    );
  });
});

describe('a rebalance', () => {
  /** Stock n swings by n + 1 percent, so the first is the least volatile. */
  const ladder = (count, changesOf: (at: number) => object = () => ({})) => {
    const ids = Array.from({ length: count }, (_, at) => `S${String(at).padStart(2, '0')}`);
    return {
      equities: ids.map((id, at) => row(id, changesOf(at))),
      series: Object.fromEntries(ids.map((id, at) => [id, prices([], 101 + at)])),
    };
  };

  it('tilts by 2 to the Z, or equally by Z squared', () => {
    // Any two scores lie 1/√2 sample deviations either side of their mean.
    const share = 1 / (1 + 2 ** -Math.SQRT2);
    expect(run(index(), ladder(2)).weights(BASE)).toEqual(close({ S00: share, S01: 1 - share }));
    expect(run(index({ transform: 'z-squared' }), ladder(2)).weights(BASE)).toEqual(close({ S00: 0.5, S01: 0.5 }));
    expect(run(index({ scoreLimit: 0.5 }), ladder(2)).weights(BASE)).toEqual(close({ S00: 2 / 3, S01: 1 / 3 }));
  });

  it('selects 63 of 90 at 0.7', () => {
    expect(Object.keys(run(index({ selectTop: 0.7 }), ladder(90)).weights(BASE))).toHaveLength(63);
  });

  it('tops up an underweight sector with its best unselected stock, and says so', () => {
    const { weights, explain } = run(
      index({ selectTop: 0.5, sectorBand: 0.3 }),
      ladder(4, (at) => ({ sector: at < 2 ? 'P' : 'Q' })),
    );
    expect(Object.keys(weights(BASE)).slice(0, 3)).toEqual(['S00', 'S01', 'S02']);
    expect(explain(BASE, 'S02').entries).toContainEqual(
      expect.objectContaining({
        label: 'Sector top-up',
        passed: true,
        detail: expect.stringContaining('Q was 0.5 under'),
      }),
    );
  });

  it('lets the largest share class stand for its company, with the capitalisation of all', () => {
    const equities = [row('A', { shares: 2 }), row('A2', { company: 'A' }), row('B')];
    expect(run(index(), pair([], [], { equities, series: { A2: prices() } })).weights(BASE)).toEqual(
      close({ A: 0.75, B: 0.25 }),
    );
  });

  it('counts a dividend in a monthly return', () => {
    // A's December is 100 → 100 with 10 paid, and its January is flat: returns 0.1 and 0, which deviate by 0.0707.
    const market = pair([], [{ date: '2023-12-29', type: 'dividend', amount: 10 }], { series: { A: prices([], 100) } });
    expect(
      run(index(), market)
        .explain(BASE, 'A')
        .entries.find(({ label }) => label === 'Raw factor score').detail,
    ).toContain('F = 1 / 0.07071');
  });

  it('leaves out a stock without a price that day, and names it; one without history or variation has no score', () => {
    const series = {
      GAP: { '2023-11-30': 100, '2023-12-29': 110, '2024-01-30': 100 },
      NEW: { [BASE]: 100 },
      FLAT: prices([], 100),
    };
    const { result, weights } = run(
      index(),
      pair([], [], { series, equities: ['A', 'B', 'GAP', 'NEW', 'FLAT'].map((id) => row(id)) }),
    );
    expect(Object.keys(weights(BASE))).toEqual(['A', 'B']);
    expect(result.days[0].indexChanges[0]).toMatchObject({ additions: ['A', 'B'], unpriced: ['GAP'], turnover: 1 });
  });

  it('stops by name when the limits cannot hold, or the history is short', () => {
    expect(run(index({ selectTop: 0.5, maxWeight: 0.3 }), ladder(4)).stop).toContain(
      'the stock limits cannot hold on 2024-01-31: under a maxWeight of 0.3, the 2 selected securities can weigh only 0.6000',
    );
    expect(run(index({ lookbackMonths: 36 }), ladder(4)).stop).toContain('too little history');
  });

  it('removes at a maintenance what was no member on its reference date', () => {
    const flat = Array(35).fill(100);
    const equities = [
      row('A'),
      row('B'),
      row('B', { date: '2024-02-16', member: false }),
      row('A', { date: '2024-02-19', member: false }),
    ];
    const { weights, levels } = run(index({ maintenanceMonths: [3] }), pair(flat, [], { equities }));
    expect([Object.keys(weights('2024-03-14')), Object.keys(weights('2024-03-15'))]).toEqual([['A', 'B'], ['A']]);
    expect(new Set(levels)).toEqual(new Set(['100.0000']));
  });
});

it("gives the rulebook's key dates, moved back from a closed day", () => {
  const definition = index({ rebalanceMonths: [6], maintenanceMonths: [4] }, { calendar: 'XLON' });
  const dates = keyDatesIn(contextOf(definition, new KnownFacts(NO_FACTS)), 2022);
  expect(
    dates.map(({ kind, reference, announcement, proForma, effective }) => [
      kind,
      ...[reference, announcement, proForma, effective].map(isoDate),
    ]),
  ).toEqual([
    ['maintenance', '2022-03-18', '2022-04-06', '2022-04-08', '2022-04-14'],
    ['rebalance', '2022-05-20', '2022-06-08', '2022-06-10', '2022-06-17'],
  ]);
});
