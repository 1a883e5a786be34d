import { isoDate } from '@plumbline/calendar';
import { redo } from '../../../engine/test/calculator';
import { MONDAY, seriesOf, TUESDAY, WEDNESDAY } from '../../../engine/test/live';
import { define, levelsAfter, run } from '../../../engine/test/market';

const row = (id, shares, changes = {}) => ({
  ...{ date: '2024-01-01', id, company: id, sector: 'Energy', country: 'US', size: 'large', currency: 'USD' },
  ...{ shares, float: 1, member: true, ...changes },
});
const index = (parameters = {}, changes = {}) =>
  define('capitalisation-weighted', { weighting: 'market-value', updates: 'continuous', ...parameters }, changes);
const near = (weights) =>
  Object.fromEntries(Object.entries<number>(weights).map(([id, weight]) => [id, expect.closeTo(weight, 12)]));

/** At prices of 10, A is worth 300 and B 100. */
const two = [row('A', 60, { float: 0.5 }), row('B', 10)];
const market = (prices, rows = [], events = []) => ({
  series: seriesOf(prices),
  equities: [...two, ...rows],
  'corporate-events': events,
});

describe('weights', () => {
  const prices = { A: [10, 11, 12], B: [10, 10, 10] };

  it('are by float-adjusted market value', () => {
    expect(run(index(), market(prices)).levels).toEqual(['100.0000', '107.5000', '115.0000']);
  });

  it('may be equal, and then drift', () => {
    expect(run(index({ weighting: 'equal' }), market(prices)).levels).toEqual(['100.0000', '105.0000', '110.0000']);
  });

  it.each([
    [{ countries: ['GB'] }, { country: 'GB' }],
    [{ sizes: ['mid'] }, { size: 'mid cap' }],
    [{ sectors: ['Health care'] }, { sector: 'Health Care' }],
  ])('are narrowed by %j', (scope, changes) => {
    expect(run(index(scope), market({ ...prices, C: [5] }, [row('C', 1, changes)])).weights(MONDAY)).toEqual({ C: 1 });
  });

  it('stop at a size that is not known, if sizes matter', () => {
    const odd = market({ ...prices, C: [5, 5, 5] }, [row('C', 1, { size: 'biggish' })]);
    expect(run(index({ sizes: ['large'] }), odd).stop).toMatch(/the size "biggish"/);
    expect(run(index(), odd).stop).toBeUndefined();
  });
});

describe('a row, with continuous updates,', () => {
  const on = { date: TUESDAY };

  it('changes shares before the open, at the previous closes', () => {
    // B is now worth 300 too, so its 10% gives 5%.
    const { levels, explain, result } = run(index(), market({ A: [10, 10], B: [10, 11] }, [row('B', 30, on)]));
    expect(levels).toEqual(['100.0000', '105.0000']);
    expect(result.days[1].indexChanges).toMatchObject([{ type: 'divisor', before: 4, after: 6 }]);
    redo(explain(TUESDAY).entries);
  });

  it('brings a member in at its previous close and FX rate, and takes one out at its own', () => {
    const prices = { A: [10, 10], B: [10, 99], C: [10, 11], GBPUSD: [2, 2.2] };
    const { levels } = run(
      index(),
      market(prices, [row('B', 10, { ...on, member: false }), row('C', 10, { ...on, currency: 'GBP' })]),
    );
    // (300 + 10 × 11 × 2.2) / (300 + 10 × 10 × 2)
    expect(levels).toEqual(['100.0000', '108.4000']);
  });

  it('takes effect on Monday if it is dated on a weekend', () => {
    const rows = [...two, row('B', 30, { date: '2024-01-06' })];
    const series = seriesOf({ A: [10, 10], B: [10, 11] }, '2024-01-05');
    expect(run(index({}, { baseDate: '2024-01-05' }), { series, equities: rows }).levels).toEqual([
      '100.0000',
      '105.0000',
    ]);
  });

  it.each([
    ['a split', { type: 'split', ratio: 2 }, 20, 5.5, '102.5000'],
    // The price becomes (10 + 5) / 2, and the 20 shares are worth 150: (300 + 165) / 450.
    ['a rights issue', { type: 'rights', ratio: 1, price: 5 }, 20, 8.25, '103.3333'],
  ])('states the shares after %s of the same day', (_, event, shares, close, level) => {
    const { levels } = run(
      index(),
      market({ A: [10, 10], B: [10, close] }, [row('B', shares, on)], [{ ...on, id: 'B', ...event }]),
    );
    expect(levels).toEqual(['100.0000', level]);
  });

  it('leaves an acquisition of the same day its exit price', () => {
    const events = [{ ...on, id: 'B', type: 'acquisition', price: 12 }];
    const { levels } = run(index(), market({ A: [10, 10], B: [10] }, [row('B', 10, { ...on, member: false })], events));
    expect(levels).toEqual(['100.0000', '105.0000']);
  });

  it('does not bring back a security that was acquired', () => {
    const events = [{ ...on, id: 'B', type: 'acquisition' }];
    const { weights } = run(index(), market({ A: [10, 10, 10], B: [10] }, [row('B', 10, { date: WEDNESDAY })], events));
    expect(weights(WEDNESDAY)).toEqual({ A: 1 });
  });

  it.each([
    [true, { A: 300 / 420, B: 80 / 420, C: 40 / 420 }],
    [false, { A: 300 / 380, B: 80 / 380 }],
  ])('of a spun-off security waits for its first close (member: %s)', (member, expected) => {
    const events = [{ ...on, id: 'B', type: 'spin-off', other: 'C', ratio: 0.5 }];
    const prices = { A: [10, 10, 10], B: [10, 8, 8], C: [undefined, 4, 4] };
    const { levels, weights } = run(index(), market(prices, [row('C', 10, { ...on, member })], events));
    expect(levels).toEqual(['100.0000', '100.0000', '100.0000']);
    expect(weights(WEDNESDAY)).toEqual(near(expected));
  });

  it('stops the index if a new member has no close to join at', () => {
    const { stop } = run(index(), market({ A: [10, 10], B: [10, 10], C: [undefined, 4] }, [row('C', 10, on)]));
    expect(stop).toMatch(/^2024-01-09: C is a member from 2024-01-09, and has no price on or before 2024-01-08/);
  });

  it('makes equal weights equal again when the members change, and not when shares do', () => {
    const prices = { A: [10, 20, 20, 20], B: [10, 10, 10, 10], C: [5, 5, 5, 5] };
    const rows = [row('B', 99, { date: WEDNESDAY }), row('C', 1, { date: '2024-01-11' })];
    const { weights } = run(index({ weighting: 'equal' }), market(prices, rows));
    expect(weights(WEDNESDAY)).toEqual(near({ A: 2 / 3, B: 1 / 3 }));
    expect(weights('2024-01-11')).toEqual(near({ A: 1 / 3, B: 1 / 3, C: 1 / 3 }));
  });

  it('keeps its proportion to the others after an exclusion', () => {
    const prices = { A: [10, 10, 10], B: [10, 10, 11], C: [10, 10, 10] };
    const excluded = { kind: 'exclude', date: MONDAY, ticker: 'X', targets: [{ id: 'C' }] } as const;
    const levels = levelsAfter(index(), market(prices, [row('C', 40), row('B', 30, { date: WEDNESDAY })]), excluded);
    expect(levels.at(-1)).toBe('105.0000');
  });
});

it('applies a new scope at once with continuous updates', () => {
  const definition = index({ sectors: ['Banks'] });
  const rows = [row('C', 10, { sector: 'Banks' })];
  const amended = { kind: 'methodology', date: MONDAY, definition, isMaterial: false } as const;
  expect(levelsAfter(index(), market({ A: [10, 10], B: [10, 10], C: [10, 12] }, rows), amended).at(-1)).toBe(
    '120.0000',
  );
});

describe('total and net returns', () => {
  const tickers = { price: 'P', total: 'T', net: 'N' };
  const levelsOf = (given) =>
    ['P', 'T', 'N'].map((ticker) => run(index({ tickers, withholdingTax: 0.3 }), given, ticker).levels[1]);
  const dividend = { date: TUESDAY, id: 'B', type: 'dividend', amount: 1 };

  it('reinvest a dividend, the net return after tax', () => {
    expect(levelsOf(market({ A: [10, 10], B: [10, 9] }, [], [dividend]))).toEqual(['97.5000', '100.0000', '99.2500']);
  });

  it("pay it on the shares of that day's row", () => {
    const rows = [row('B', 30, { date: TUESDAY })];
    expect(levelsOf(market({ A: [10, 10], B: [10, 9] }, rows, [dividend]))).toEqual(['95.0000', '100.0000', '98.5000']);
  });
});

describe('scheduled updates', () => {
  // February's update has the reference date 19 January, and takes effect on 16 February: the 10th and 30th index days.
  const rebalance = { rebalanceMonths: [2], maintenanceMonths: [] };
  const days = (from) =>
    Array.from({ length: 31 }, (_, at) => Object.entries<number>(from).findLast(([first]) => at >= Number(first))?.[1]);

  it('fix index shares at the reference prices, and take them after the effective close', () => {
    const prices = { A: days({ 0: 10, 9: 20, 15: 30, 30: 33 }), B: days({ 0: 10 }) };
    const { levels, weights, result } = run(index({ weighting: 'equal', updates: rebalance }), market(prices));
    expect(weights('2024-02-15')).toEqual(near({ A: 0.75, B: 0.25 }));
    // Equal at 20, so 30 to 20 at 30. A's 10% then gives 6%.
    expect(weights('2024-02-16')).toEqual(near({ A: 0.6, B: 0.4 }));
    expect(levels.slice(-2)).toEqual(['200.0000', '212.0000']);
    const { dates, targets } = result.days[9].indexChanges[0];
    expect([[dates.reference, dates.effective].map(isoDate), targets]).toEqual([
      ['2024-01-19', '2024-02-16'],
      [
        { id: 'A', weight: 0.5 },
        { id: 'B', weight: 0.5 },
      ],
    ]);
  });

  const flat = { A: days({ 0: 10 }), B: days({ 0: 10 }), C: days({ 0: 10 }) };
  const rows = [row('A', 10, { date: TUESDAY, member: false }), row('C', 30, { date: TUESDAY })];

  it('leave rows alone until a rebalance', () => {
    const { weights } = run(index({ updates: rebalance }), market(flat, rows));
    expect([weights('2024-02-15'), weights('2024-02-16')]).toEqual([
      near({ A: 0.75, B: 0.25 }),
      near({ B: 0.25, C: 0.75 }),
    ]);
  });

  it('only remove at a maintenance', () => {
    const { weights } = run(index({ updates: { rebalanceMonths: [], maintenanceMonths: [2] } }), market(flat, rows));
    expect(weights('2024-02-16')).toEqual({ B: 1 });
  });

  const capped = (maxWeight, sizes) =>
    run(index({ updates: rebalance, maxWeight }), {
      series: seriesOf(Object.fromEntries(Object.keys(sizes).map((id) => [id, [1]]))),
      equities: Object.entries(sizes).map(([id, shares]) => row(id, shares)),
    });

  it('share what is over the cap pro rata, until all hold', () => {
    expect(capped(0.35, { A: 50, B: 30, C: 15, D: 5 }).weights(MONDAY)).toEqual(
      near({ A: 0.35, B: 0.35, C: 0.225, D: 0.075 }),
    );
    expect(capped(0.25, { A: 50, B: 30, C: 15, D: 5 }).weights(MONDAY)).toEqual(
      near({ A: 0.25, B: 0.25, C: 0.25, D: 0.25 }),
    );
  });

  it('stop if the cap cannot hold', () => {
    expect(capped(0.3, { A: 1, B: 1, C: 1 }).stop).toMatch(
      /under a maxWeight of 0.3, the 3 members can weigh only 0.9000/,
    );
  });
});

it.each([
  [{ maxWeight: 0.1 }, {}, 'needs updates with rebalanceMonths'],
  [{ updates: { rebalanceMonths: [3], maintenanceMonths: [3] } }, {}, 'must not share a month'],
  [{}, { revision: 1 }, 'must be at least 2'],
])('refuses %j %j', (parameters, changes, fault) => {
  expect(() => index(parameters, changes)).toThrow(fault);
});
