import { heldAt, leveraged, leveragedMarket, live, seriesOf, TUESDAY } from '../../test/live';
import { define } from '../../test/market';

// 100 × (1 − 1.5 × 0.18)
const KEY = 'level: X on 2024-01-09, from 100.0000 to 73.0000';
const fallen = leveragedMarket({ U: [100, 82] });

it('holds a level that leverage takes beyond the tolerance, though no input is', () => {
  expect(heldAt(leveraged(), fallen)).toEqual([TUESDAY, KEY]);
  expect(heldAt(leveraged(), leveragedMarket({ U: [100, 88] }))).toEqual([]);
  expect(heldAt(leveraged({ tolerances: { level: 0.3 } }), fallen)).toEqual([]);
});

it('flags the level once it is confirmed, and no other', () => {
  expect(live(leveraged(), fallen, { confirmed: [KEY] }).flags).toEqual(['', 'confirmed']);
});

it('does not flag a level whose confirmed figure was corrected before it went out', () => {
  expect(live(leveraged(), leveragedMarket(), { confirmed: [KEY] }).flags).toEqual(['', '']);
});

it('asks for one confirmation of one real move, however it is leveraged', () => {
  expect(heldAt(leveraged(), leveragedMarket({ U: [100, 50] }))).toEqual([
    TUESDAY,
    'move: U on 2024-01-09, from 100 to 50',
  ]);
});

it("does not ask again for a parent's move, or for the committee's estimate or level", () => {
  const child = define('decrement', { parent: 'P', rate: 0, daysInYear: 360 });
  expect(heldAt(child, { series: seriesOf({ P: [100, 50] }), tickers: ['P'] })).toEqual([]);
  for (const decision of [
    { kind: 'estimate', date: TUESDAY, series: 'U', value: '82' },
    { kind: 'estimate', date: TUESDAY, series: 'U', value: '50' },
    { kind: 'level', date: TUESDAY, ticker: 'X', value: '10' },
  ])
    expect(heldAt(leveraged(), fallen, { decided: [decision] })).toEqual([]);
});

it('gives a dry run the change, and the holdings that made it, largest first', () => {
  const index = define('price-weighted', { members: ['A', 'B', 'C'] });
  const series = seriesOf({ A: [50, 51], B: [30, 13.5], C: [20, 20] });
  const market = { series, 'corporate-events': [{ date: TUESDAY, id: 'B', type: 'split', ratio: 2 }] };
  const [{ contributors, change }] = live(index, market, { withAttributions: true }).days[1].attributions;
  // B is split to 15, so the basket goes from 85 to 84.5, and each contributes its change over 85.
  expect(change).toBeCloseTo(-0.5 / 85, 5);
  expect(contributors).toEqual([
    { id: 'B', contribution: expect.closeTo(-1.5 / 85, 9) },
    { id: 'A', contribution: expect.closeTo(1 / 85, 9) },
  ]);
});
