import { isoDate, toDay } from '@plumbline/calendar';
import { average, live, seriesOf, MONDAY, TUESDAY } from '../test/live';
import { define, factsOf, run } from '../test/market';
import { ResolvedRules } from './rules/resolved-rules';
import { suspendedAt } from './suspensions';

// A has one price, and may be carried for two days. B has seven, to Tuesday 16 January.
const series = seriesOf({ A: [100], B: [100, 102, 104, 106, 108, 110, 112] });
const market = (until, kind = 'trading') => ({ series, disruptions: [{ date: TUESDAY, until, series: 'A', kind }] });

it('carries a suspended constituent, flagged, live as in a back-test', () => {
  const { days, flags, held } = live(average(), market('2024-01-31'));
  const levels = ['100.0000', '101.0000', '102.0000', '103.0000', '104.0000', '105.0000', '106.0000'];
  expect([held, days.map((day) => day.levels[0].level)]).toEqual([[], levels]);
  expect(flags).toEqual(['', ...Array(6).fill('carried;disrupted')]);
  expect(run(average(), market('2024-01-31'))).toMatchObject({ levels, flags });
});

it('stops once the suspension has ended with no price, and for a disruption that is no suspension', () => {
  expect(run(average(), market('2024-01-12')).stop).toMatch(/^2024-01-15: A has no price/);
  expect(run(average(), market('2024-01-31', 'price-failure')).stop).toMatch(/^2024-01-11: A has no price/);
});

it('still stops an index whose one underlying is suspended', () => {
  const tracker = define('decrement', { parent: 'A', rate: 0, daysInYear: 360 });
  const resumed = { ...market('2024-01-31'), series: { A: { [MONDAY]: 100, '2024-01-16': 100 } } };
  expect(run(tracker, resumed).stop).toMatch(/^2024-01-11: A has no price/);
});

it('names what a close carried, with the date of its price', () => {
  const close = live(average(), market('2024-01-31')).states.at(-1);
  const resolved = new ResolvedRules({ definition: average() }, factsOf(market('2024-01-31')));
  expect([isoDate(close.day), [...suspendedAt(resolved, close)]]).toEqual(['2024-01-16', [['A', toDay(MONDAY)]]]);
});
