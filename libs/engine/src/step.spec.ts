import { MONDAY, seriesOf } from '../test/live';
import { define, run } from '../test/market';

const tracker = (changes = {}) =>
  define('decrement', { parent: 'U', rate: 0, daysInYear: 360 }, { decimals: 2, ...changes });

describe('a tick', () => {
  it('publishes the nearest multiple, a tie upwards, and the level is carried unrounded', () => {
    const { levels } = run(tracker({ tick: 0.05 }), { series: seriesOf({ U: [100, 100.02, 100.04, 100.074] }) });
    expect(levels).toEqual(['100.00', '100.00', '100.05', '100.05']);
    expect(run(tracker({ tick: 0.05, baseValue: 100.075 }), { series: seriesOf({ U: [1] }) }).levels).toEqual([
      '100.10',
    ]);
  });

  it('is refused if the places cannot show it', () => {
    expect(() => tracker({ tick: 0.005 })).toThrow('must have no more places than decimals');
  });
});

it('has a level on a weekend session, and none on an unscheduled closure', () => {
  const calendars = [
    { calendar: 'WEEKDAYS', date: '2024-01-07', kind: 'open' },
    { calendar: 'WEEKDAYS', date: MONDAY, kind: 'unscheduled_close' },
  ];
  const U = { '2024-01-05': 100, '2024-01-06': 101, '2024-01-07': 102, [MONDAY]: 103, '2024-01-09': 104 };
  expect(run(tracker({ baseDate: '2024-01-05' }), { series: { U }, calendars }).dates).toEqual([
    '2024-01-05',
    '2024-01-07',
    '2024-01-09',
  ]);
});
