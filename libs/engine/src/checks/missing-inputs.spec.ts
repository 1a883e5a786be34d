import { average, heldAt, live, seriesOf, TUESDAY, WEDNESDAY } from '../../test/live';
import { define } from '../../test/market';

// A price of A was dated Friday by mistake.
const mistyped = { series: seriesOf({ A: [100, undefined, undefined, undefined, 101], B: [100] }) };
const keys = (date) => ['A', 'B'].map((series) => `input: ${date} ${series} for ${date}`);
const disrupted = (...names) => names.map((series) => ({ date: TUESDAY, series, kind: 'price-failure' }));

it('holds a day with none of its prices, though a later one is recorded', () => {
  const { held, days, holds } = live(average(), mistyped);
  expect([held, days.length]).toEqual([[TUESDAY, ...keys(TUESDAY)], 1]);
  expect(holds[0].sentence).toMatch(/^an operator to import A for 2024-01-09, to declare a disruption .* to confirm/);
});

it.each([
  ['explained', { disruptions: disrupted('A', 'B') }, {}],
  ['estimated', {}, { decided: [{ kind: 'estimate', date: TUESDAY, series: 'A', value: '100' }] }],
  ['confirmed', {}, { confirmed: keys(TUESDAY) }],
])('releases that day alone once it is %s', (_, records, approvals) => {
  expect(heldAt(average(), { ...mistyped, ...records }, approvals)).toEqual([WEDNESDAY, ...keys(WEDNESDAY)]);
});

it("does not take one series' disruption as the explanation of them all", () => {
  expect(heldAt(average(), { ...mistyped, disruptions: disrupted('A') })).toEqual([TUESDAY, keys(TUESDAY)[1]]);
});

it('holds an index of one series, but not one whose parent index has no level that day', () => {
  const tracker = define('decrement', { parent: 'A', rate: 0, daysInYear: 360 });
  const series = seriesOf({ A: [100, undefined, 101] });
  expect(heldAt(tracker, { series })).toEqual([TUESDAY, keys(TUESDAY)[0]]);
  expect(heldAt(tracker, { series, tickers: ['A'] })).toEqual([]);
});
