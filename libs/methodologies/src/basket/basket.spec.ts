import { isoDate } from '@plumbline/calendar';
import { live, MONDAY, seriesOf, TUESDAY, WEDNESDAY } from '../../../engine/test/live';
import { define, levelsAfter, run } from '../../../engine/test/market';

const half = { A: 0.5, B: 0.5 };
const index = (weights, more = {}, changes = {}) => define('basket', { weights, ...more }, changes);
/** A doubles, and then halves. */
const prices = { A: [10, 20, 10], B: [40, 40, 40] };
const market = { series: seriesOf(prices) };

describe('an arithmetic basket', () => {
  it('holds its units if it has no resets', () => {
    const { levels, weights } = run(index(half), market);
    expect(levels).toEqual(['100.0000', '150.0000', '100.0000']);
    expect(weights(TUESDAY)).toEqual({ A: expect.closeTo(2 / 3, 12), B: expect.closeTo(1 / 3, 12) });
  });

  it('returns to its weights at every close if it resets daily, with standing approval', () => {
    const definition = index(half, { resets: 'daily' });
    expect(run(definition, market).levels).toEqual(['100.0000', '150.0000', '112.5000']);
    expect(definition.governance.rebalanceApproval).toBe('standing');
  });

  it('may be short, and keeps what is left as cash that earns nothing', () => {
    // 8 units of A, −0.75 of B, and 50 in cash.
    const { levels, weights } = run(index({ A: 0.8, B: -0.3 }), {
      series: seriesOf({ A: [10, 11, 12], B: [40, 44, 20] }),
    });
    expect(levels).toEqual(['100.0000', '105.0000', '131.0000']);
    expect(weights(WEDNESDAY).CASH).toBeCloseTo(50 / 131, 12);
  });

  it('keeps its value through a split', () => {
    const split = { date: TUESDAY, id: 'A', type: 'split', ratio: 2 };
    const { levels } = run(index(half), {
      series: seriesOf({ ...prices, A: [10, 5, 6] }),
      'corporate-events': [split],
    });
    expect(levels).toEqual(['100.0000', '100.0000', '110.0000']);
  });

  it('carries a missing price, flagged, and then stops by name', () => {
    const { flags, stop } = run(index(half), { series: seriesOf({ A: [10], B: [1, 1, 1, 1] }) });
    expect([flags, stop]).toEqual([['', 'carried', 'carried'], expect.stringMatching(/^2024-01-11: A has no price/)]);
  });

  it('goes on without a parent that has fallen to zero', () => {
    const { levels } = run(index(half), { series: seriesOf({ A: [10, 0, 0], B: [40, 40, 44] }), tickers: ['A'] });
    expect(levels).toEqual(['100.0000', '50.0000', '55.0000']);
  });
});

describe('scheduled resets', () => {
  // January 2024 ends on a Wednesday.
  const series = seriesOf({ A: [10, 10, 20, 10, 10], B: [40, 40, 40, 40, 40] }, '2024-01-26');
  const monthly = (daysBeforeMonthEnd, changes = {}) =>
    index(half, { resets: { months: [1], daysBeforeMonthEnd } }, { baseDate: '2024-01-26', ...changes });
  const changesOf = ({ days }) =>
    days.flatMap(({ day, indexChanges }) =>
      indexChanges.map((each) => `${isoDate(day)} ${each.type} ${isoDate(each.reference ?? each.dates.reference)}`),
    );

  it('fall so many index days before the last of the month', () => {
    expect(run(monthly(1), { series }).levels.at(-1)).toBe('112.5000');
    expect(run(monthly(0), { series }).levels.at(-1)).toBe('100.0000');
  });

  it('count back past a closed day', () => {
    const calendars = [{ calendar: 'WEEKDAYS', date: '2024-01-31', kind: 'closed' }];
    expect(run(monthly(0), { series, calendars }).levels.at(-1)).toBe('112.5000');
  });

  it('are announced at the close before, and a live one waits for the committee', () => {
    expect(changesOf(run(monthly(1), { series }).result).slice(2)).toEqual([
      '2024-01-29 decided 2024-01-29',
      '2024-01-30 effective 2024-01-29',
    ]);
    const calm = monthly(1, { governance: { moveTolerance: 2 } });
    expect(live(calm, { series }).held).toEqual(['2024-01-30', 'rebalance: 2024-01-29']);
  });

  it("do not share a reference date with the base date's own weights", () => {
    expect(changesOf(run(monthly(2), { series }).result)).toEqual([
      '2024-01-26 decided 2024-01-25',
      '2024-01-26 effective 2024-01-25',
      '2024-01-26 decided 2024-01-26',
      '2024-01-29 effective 2024-01-26',
    ]);
  });

  it('are not repeated when one falls on the base date', () => {
    expect(changesOf(run(monthly(3), { series }).result)).toHaveLength(2);
  });

  it('follow a postponement', () => {
    const postponed = { kind: 'postpone', date: '2024-01-29', to: '2024-01-30' } as const;
    const early = seriesOf({ A: [10, 10, 10, 20, 10], B: [40, 40, 40, 40, 40] }, '2024-01-25');
    expect(levelsAfter(monthly(2, { baseDate: '2024-01-25' }), { series: early }, postponed).at(-1)).toBe('112.5000');
  });
});

it('raises each return to its weight in a geometric basket', () => {
  const { levels, weights } = run(index({ A: 0.5, B: -1 }, { average: 'geometric' }), {
    series: seriesOf({ A: [1, 4, 9], B: [8, 10, 4] }),
  });
  // 100 × √4 × 8 / 10, and 100 × √9 × 8 / 4
  expect(levels).toEqual(['100.0000', '160.0000', '600.0000']);
  expect(weights(TUESDAY)).toEqual({ A: 0.5, B: -1, CASH: 1.5 });
});

describe("the committee's", () => {
  const on = { date: MONDAY, ticker: 'X' };

  it('exclusion sells a member for cash', () => {
    expect(levelsAfter(index(half), market, { ...on, kind: 'exclude', targets: [{ id: 'A' }] })[1]).toBe('100.0000');
  });

  it('weights hold until the next reset', () => {
    const targets = [
      { id: 'A', weight: 0.1 },
      { id: 'CASH', weight: 0.9 },
    ];
    const levels = levelsAfter(index(half, { resets: 'daily' }), market, { ...on, kind: 'weights', targets });
    expect(levels).toEqual(['100.0000', '110.0000', '82.5000']);
  });

  it('new version takes its weights at once', () => {
    const amended = { kind: 'methodology', date: TUESDAY, definition: index({ A: 0.2 }), isMaterial: false } as const;
    expect(levelsAfter(index(half), market, amended).at(-1)).toBe('135.0000');
  });
});

it.each([
  [{}, {}, 'must give some series a weight'],
  [{ A: 60, B: 40 }, {}, '"weights","A"],"problem":"must be at most 10'],
  [{ CASH: 1 }, {}, 'must not name CASH'],
  [half, { resets: 'monthly' }, 'must be daily'],
  [half, { resets: { months: [3] } }, '"daysBeforeMonthEnd"],"problem":"is missing'],
])('refuses %j with %j', (weights, more, fault) => {
  expect(() => index(weights, more)).toThrow(fault);
});
