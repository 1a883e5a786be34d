import { MONDAY, seriesOf, TUESDAY, WEDNESDAY } from '../../../engine/test/live';
import { define, run } from '../../../engine/test/market';

const index = (roll) => define('rolling-futures', { root: 'F', roll });
/** Each expires on a Friday, a week after the one before. */
const futures = ['05', '12', '19', '26'].map((day, at) => ({ id: `F${at}`, root: 'F', expiry: `2024-01-${day}` }));
const closed = (date, kind) => [{ calendar: 'WEEKDAYS', date, kind }];

describe('a roll on one day', () => {
  const series = seriesOf({ F1: [10, 11, 12, 13], F2: [20, 20, 25, 30] });
  const heldFrom = (date, more = {}, days = 2) =>
    Object.keys(run(index({ daysBeforeExpiry: days }), { series, futures, ...more }).weights(date));

  it('earns the nearest contract up to that close, and the next one after it', () => {
    expect(run(index({ daysBeforeExpiry: 2 }), { series, futures }).levels).toEqual([
      '100.0000',
      '110.0000',
      '120.0000',
      '144.0000',
    ]);
  });

  it('comes a day sooner for a holiday, but not for an unscheduled closure', () => {
    expect(heldFrom(TUESDAY, { calendars: closed('2024-01-11', 'closed') })).toEqual(['F2']);
    expect(heldFrom(TUESDAY, { calendars: closed('2024-01-11', 'unscheduled_close') })).toEqual(['F1']);
  });

  it('happens at the next close if its own day is closed without notice', () => {
    const market = { series, futures, calendars: closed(WEDNESDAY, 'unscheduled_close') };
    const { levels, weights } = run(index({ daysBeforeExpiry: 2 }), market);
    expect([levels, weights('2024-01-11')]).toEqual([['100.0000', '110.0000', '130.0000'], { F2: 1 }]);
  });

  it('passes over the contracts of another root', () => {
    expect(heldFrom(MONDAY, { futures: [...futures, { id: 'G', root: 'G', expiry: '2024-01-11' }] })).toEqual(['F1']);
  });

  it("gives the roll day's own level without the next contract, and stops the day after", () => {
    const { flags, stop } = run(index({ daysBeforeExpiry: 2 }), { series, futures: futures.slice(0, 2) });
    expect(flags).toEqual(['', '', 'roll due']);
    expect(stop).toMatch(/^2024-01-11: the roll of 2024-01-10 needs another F contract, expiring after F1/);
  });

  it('names a root that has no contracts', () => {
    expect(run(index({ daysBeforeExpiry: 2 }), { series }).stop).toMatch('no contract has the root F');
  });

  it('stops at two contracts with one expiry', () => {
    const twins = [...futures, { id: 'F1B', root: 'F', expiry: '2024-01-12' }];
    expect(run(index({ daysBeforeExpiry: 2 }), { series, futures: twins }).stop).toMatch(
      /F1 and F1B both expire on 2024-01-12/,
    );
  });
});

describe('a daily roll', () => {
  const flat = (price) => Array(5).fill(price);
  const series = seriesOf({ F1: flat(10), F2: flat(10), F3: flat(10) });

  it('moves an equal part each day, and is whole in the next contract on the eve of an expiry', () => {
    const { weights } = run(index({ from: 1, to: 2 }), { series, futures });
    expect(weights(MONDAY)).toEqual({ F1: 0.6, F2: 0.4 });
    expect(weights(WEDNESDAY)).toEqual({ F1: 0.2, F2: 0.8 });
    expect(weights('2024-01-11')).toEqual({ F2: 1 });
  });

  it('weighs by quantity, and holds one of each rank between', () => {
    const moving = seriesOf({ F1: [10, 15], F2: [20, 22], F3: [35, 30] });
    // (0.6 × 15 + 22 + 0.4 × 30) / (0.6 × 10 + 20 + 0.4 × 35)
    expect(run(index({ from: 1, to: 3 }), { series: moving, futures }).levels).toEqual(['100.0000', '107.5000']);
  });

  it('counts an unscheduled closure as a day, and a holiday as none', () => {
    const shareOf = (kind) =>
      run(index({ from: 1, to: 2 }), { series, futures, calendars: closed(TUESDAY, kind) }).weights(MONDAY).F1;
    expect([shareOf('unscheduled_close'), shareOf('closed')]).toEqual([0.6, 0.5]);
  });

  it('needs the expiry before the nearest', () => {
    expect(run(index({ from: 1, to: 2 }), { series, futures: futures.slice(1) }).stop).toMatch(
      /the expiry before that of F1/,
    );
  });

  it('refuses ranks out of order', () => {
    expect(() => index({ from: 2, to: 2 })).toThrow('must be above from');
  });
});
