import { redo } from '../../../engine/test/calculator';
import { seriesOf, TUESDAY } from '../../../engine/test/live';
import { define, levelsAfter, run } from '../../../engine/test/market';

const index = (underlyingCurrency, underlying = 'U') =>
  define('currency', { underlying, underlyingCurrency }, { currency: 'EUR' });

it.each([
  ['as the pair', { USDEUR: [0.8, 1, 0.5] }],
  ['the other way round', { EURUSD: [1.25, 1, 2] }],
])("multiplies the underlying's return by that of a rate recorded %s", (_, rates) => {
  const { levels, explain } = run(index('USD'), { series: seriesOf({ U: [50, 55, 55], ...rates }) });
  expect(levels).toEqual(['100.0000', '137.5000', '68.7500']);
  expect(redo(explain(TUESDAY).entries)).toBeGreaterThan(1);
});

it('uses the last rate on a day with none, and is not prolonged by a later one', () => {
  const { levels } = run(index('USD'), { series: seriesOf({ U: [50, 55], USDEUR: [0.8, undefined, 0.9] }) });
  expect(levels).toEqual(['100.0000', '110.0000']);
});

it('needs no rate in its own currency, and that of the pound for pence', () => {
  expect(run(index('EUR'), { series: seriesOf({ U: [50, 55] }) }).levels).toEqual(['100.0000', '110.0000']);
  const pence = run(index('GBX'), { series: seriesOf({ U: [50, 55], GBPEUR: [1, 1.2] }) });
  expect(pence.levels).toEqual(['100.0000', '132.0000']);
  redo(pence.explain(TUESDAY).entries);
});

it('goes to zero with a parent', () => {
  const { levels } = run(index('EUR'), { series: seriesOf({ U: [50, 0, 0] }), tickers: ['U'] });
  expect(levels).toEqual(['100.0000', '0.0000', '0.0000']);
});

it('goes on from the same level on an underlying in another currency', () => {
  const series = seriesOf({ U: [50, 55, 1], USDEUR: [0.8, 0.8, 0.8], V: [1, 10, 11], GBPEUR: [1, 1, 1.2] });
  const amended = { kind: 'methodology', date: TUESDAY, definition: index('GBP', 'V'), isMaterial: false } as const;
  expect(levelsAfter(index('USD'), { series }, amended)).toEqual(['100.0000', '110.0000', '145.2000']);
});
