import { toDay } from '@plumbline/calendar';
import { NEWEST_REVISION } from '@plumbline/methodologies';
import { daily, define, factsOf } from '../test/market';
import { runIndex } from './run';

const decided = (terms) => ({ proposal: 'X-1', position: 1, ...terms });
const LAUNCH = decided({ kind: 'launch', date: '2024-01-08' });
const old = (methodology, parameters, more = {}) =>
  define(methodology, parameters, { revision: 1, governance: { moveTolerance: 10 }, ...more });
const live = (definition, market, { decisions = [], confirmed = [] } = {}) =>
  runIndex({
    definition,
    decisions: [LAUNCH, ...decisions],
    facts: factsOf(market),
    approvals: { confirmed, approved: [] },
  });
const levelsOf = ({ days }) => days.map(({ levels }) => levels[0].level);

describe('a live index on revision 1 whose underlying splits', () => {
  const definition = old('decrement', { parent: 'U', rate: 0, daysInYear: 360 });
  const market = {
    series: { U: daily('2024-01-08', [100, 100, 51, 51]) },
    'corporate-events': [{ date: '2024-01-10', id: 'U', type: 'split', ratio: 2 }],
  };

  it('waits on that day alone, and says how to adopt the newest revision or to confirm', () => {
    const result = live(definition, market);
    expect(levelsOf(result)).toEqual(['100.0000', '100.0000']);
    expect(result.holds).toMatchObject([{ kind: 'revision' }]);
    expect(result.holds[0].sentence).toMatch(
      /would give X a level of 102.0000 instead of 51.0000.*propose X methodology --date 2024-01-09.*"revision": 2.*confirm the day on revision 1/,
    );
  });

  it('goes on as it was once that is confirmed', () => {
    const confirmed = live(definition, market).holds.map(({ key }) => key);
    expect(levelsOf(live(definition, market, { confirmed })).slice(2)).toEqual(['51.0000', '51.0000']);
  });

  it('follows the split once it has adopted the newest', () => {
    const adoption = decided({ kind: 'methodology', date: '2024-01-09', definition: { ...definition, revision: 2 } });
    expect(levelsOf(live(definition, market, { decisions: [adoption] })).slice(2)).toEqual(['102.0000', '102.0000']);
  });

  it('waits for nothing in a back-test or a replay', () => {
    expect(runIndex({ definition, decisions: [LAUNCH], facts: factsOf(market) }).days).toHaveLength(4);
  });
});

describe('a live price-weighted index on revision 1', () => {
  const definition = old('price-weighted', { members: ['A', 'B'] }, { currency: 'ZAR' });
  const row = (id, currency, date = '2024-01-02') => ({ date, id, currency, shares: 1, float: 1, member: true });
  const series = { A: daily('2024-01-08', [10000, 10000, 11000]), B: daily('2024-01-08', [100, 100, 100]) };
  const inCents = { series, equities: [row('A', 'ZAr'), row('B', 'ZAR')] };

  it('waits if only a weight would differ', () => {
    expect(live(definition, inCents).holds[0].sentence).toContain(
      'would give A a weight in X of 0.5000000000 instead of 0.9900990099',
    );
  });

  it('reads its units anew when it adopts the newest, at the same level', () => {
    const adoption = decided({ kind: 'methodology', date: '2024-01-08', definition: { ...definition, revision: 2 } });
    expect(levelsOf(runIndex({ definition, decisions: [adoption], facts: factsOf(inCents) }))).toEqual([
      '100.0000',
      '100.0000',
      '105.0000',
    ]);
  });

  it('waits if the newest would stop', () => {
    expect(live(definition, { series, equities: [row('A', 'Zar')] }).holds[0].sentence).toContain(
      'would stop (the quote unit "Zar" is not known',
    );
  });

  it('is told if the newest would go on where it stops', () => {
    const { stop } = live(definition, { series, equities: [row('A', 'ZAR'), row('A', 'ZAC', '2024-01-09')] });
    expect(stop.reason).toMatch(/ZACZAR is missing.*revision 2 would go on/);
  });
});

it('stops on the first day of a revision that this release does not know', () => {
  const definition = define('decrement', { parent: 'U', rate: 0, daysInYear: 360 });
  const later = decided({
    kind: 'methodology',
    date: '2024-01-08',
    definition: { ...definition, revision: NEWEST_REVISION + 1 },
  });
  const { stop } = runIndex({
    definition,
    decisions: [later],
    facts: factsOf({ series: { U: daily('2024-01-08', [1, 1]) } }),
  });
  expect(stop).toEqual({ day: toDay('2024-01-09'), reason: expect.stringContaining('a newer release is needed') });
});
