import { toDay } from '@plumbline/calendar';
import { runIndex } from '@plumbline/engine';
import { daily, define, factsOf, run } from '../../../engine/test/market';

const DATE = '2025-03-07';
const index = (changes) =>
  define(
    'intraday-volatility-control',
    {
      underlying: 'U',
      rate: 'R',
      targetVolatility: 0.15,
      maxWeight: 2,
      longDecay: 0.95,
      shortDecay: 0.8,
      vafDecay: 0.99,
      returnScale: 1.07,
      initialVariance: 0.0225,
      timeZone: 'UTC',
      window: ['15:25', '15:30'],
      earlyCloseWindow: ['12:25', '12:30'],
      emptyWindow: 'use-close',
      ...changes,
    },
    { baseDate: DATE, calendar: 'XNYS' },
  );
const market = (ticks) => ({
  series: { U: daily(DATE, [500]), R: daily(DATE, [0]) },
  ticks: {
    U: Object.fromEntries(
      Object.entries(ticks).map(([time, value]) => [time.length > 8 ? time : `${DATE}T${time}Z`, value]),
    ),
  },
});
const twapOf = (ticks, twap = 'time-weighted') => run(index({ twap }), market(ticks)).explain(DATE).value('TWAP(t)');

it.each([
  ['each tick until the next', { '15:25:00': 100, '15:29:00': 110, '15:29:30': 120 }, 103], // (240 × 100 + 30 × 110 + 30 × 120) / 300
  ['a tick from before the window', { '15:00:00': 1, '15:24:00': 100, '15:28:00': 110 }, 104], // (180 × 100 + 120 × 110) / 300
  ['only the part of the window that has a value', { '15:27:00': 100, '15:29:00': 130 }, 110], // (120 × 100 + 60 × 130) / 180
  ['no tick at the end of the window', { '15:25:00': 100, '15:30:00': 900 }, 100],
  ['no tick of the day before', { '2025-03-06T23:59:00Z': 1, '15:28:00': 100 }, 100],
  ['the close, if the day has no tick by the end', { '15:31:00': 100 }, 500],
])('weighs %s', (_, ticks, expected) => {
  expect(twapOf(ticks)).toBeCloseTo(expected, 10);
});

it('takes the plain mean unless it is told otherwise', () => {
  const ticks = { '15:24:00': 1, '15:25:00': 100, '15:29:00': 110, '15:29:30': 120 };
  expect([twapOf(ticks, 'mean'), run(index({}), market(ticks)).explain(DATE).value('TWAP(t)')]).toEqual([110, 110]);
});

describe('an index that waits for its ticks', () => {
  const definition = index({ emptyWindow: 'wait', twap: 'time-weighted' });
  const decisions = [{ kind: 'launch', date: DATE, proposal: 'X-1', position: 1 }] as const;
  const live = (ticks, confirmed = []) =>
    runIndex({ definition, decisions, facts: factsOf(market(ticks)), approvals: { confirmed, approved: [] } });

  it.each([{}, { '10:00:00': 490 }])('holds a live day with the ticks %j', (ticks) => {
    expect(live(ticks)).toMatchObject({
      days: [],
      next: toDay(DATE),
      holds: [{ sentence: expect.stringContaining('to import the ticks of U from 15:25 to 15:30') }],
    });
  });

  it('goes on with a tick, and with the close once an operator has confirmed it', () => {
    expect(live({ '15:26:00': 490 }).days[0].levels[0].flags).toEqual([]);
    expect(live({}, [live({}).holds[0].key]).days[0].levels[0].flags).toEqual(['close as TWAP', 'confirmed']);
  });

  it('takes the close in a back-test', () => {
    expect(run(definition, market({})).flags).toEqual(['close as TWAP']);
  });
});
