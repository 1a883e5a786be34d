import { toDay } from '@plumbline/calendar';
import { movedDay } from '@plumbline/methodologies';
import { daily, define, factsOf, rulesOf } from '../../test/market';
import { NO_FACTS } from '../facts/fact-sheet';
import { decidedRulesOf, versionOn } from '../rules/index-rules';
import { runIndex } from '../run';
import { PROPOSABLE_KINDS } from './proposal-fields';
import { decisionKindOf, describeTerms, type Terms } from './registry';

const [MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY] = ['08', '09', '10', '11', '12'].map((day) => `2024-01-${day}`);

// A and B start at 60 and 40, so the divisor is 1 and the level is their sum: 100, 120, 130, 110.
const average = (...members) => define('price-weighted', { members });
const AVERAGE = average('A', 'B');
const series = {
  A: daily(MONDAY, [60, 80, 100, 60]),
  B: daily(MONDAY, [40, 40, 30, 50]),
  C: daily(MONDAY, [30, 30, 50, 10]),
};

function levelsWith(decided: Terms[], records = {}) {
  const { days, stop } = runIndex({ ...rulesOf(AVERAGE, ...decided), facts: factsOf({ series, ...records }) });
  expect(stop).toBeUndefined();
  return days.map(({ levels: [{ level, flags }], isLive }) =>
    [Number(level), ...flags, ...(isLive ? ['live'] : [])].join(' '),
  );
}

const UNTOUCHED = ['100', '120', '130', '110'];
const onTuesday = { date: TUESDAY, ticker: 'X' };

/** For each kind: a decision, the words that it must be described in, the first day that it can change, and the levels. */
const CASES: Record<Terms['kind'], [object, string, string | undefined, string[]]> = {
  launch: [{ date: WEDNESDAY }, 'live from 2024-01-10', WEDNESDAY, ['100', '120', '130 live', '110 live']],
  estimate: [
    { date: TUESDAY, series: 'A', value: '70' },
    'take 70 as a good-faith estimate of A for 2024-01-09',
    TUESDAY,
    ['100', '110 estimated', '130', '110'],
  ],
  // Monday's 60 is carried.
  disregard: [
    { date: TUESDAY, series: 'A' },
    'set aside the value of A for 2024-01-09',
    TUESDAY,
    ['100', '100 carried input set aside', '130', '110'],
  ],
  // Twice the level, so half the divisor.
  level: [
    { ...onTuesday, value: '240' },
    'level of X for 2024-01-09 at 240',
    TUESDAY,
    ['100', '240 judgement', '260', '220'],
  ],
  // The divisor becomes 80 / 120.
  exclude: [
    { ...onTuesday, targets: [{ id: 'B' }] },
    'exclude B after the close of 2024-01-09',
    TUESDAY,
    ['100', '120 holdings overridden', '150', '90'],
  ],
  // The divisor becomes 150 / 120.
  include: [
    { ...onTuesday, targets: [{ id: 'C' }] },
    'include C after the close of 2024-01-09',
    TUESDAY,
    ['100', '120 holdings overridden', '144', '96'],
  ],
  // An average takes no weights. The case further down has an index that does.
  weights: [
    { date: FRIDAY, ticker: 'X', targets: [] },
    'new weights for X after the close of 2024-01-12',
    FRIDAY,
    UNTOUCHED,
  ],
  // Tuesday's 80 counts as 40, so the divisor becomes 80 / 120.
  'event-treatment': [
    { date: WEDNESDAY, id: 'A', events: [{ date: WEDNESDAY, id: 'A', type: 'split', ratio: '2' }] },
    'events of A on 2024-01-10 as split',
    WEDNESDAY,
    ['100', '120', '195 event treatment', '165'],
  ],
  postpone: [
    { date: TUESDAY, to: THURSDAY },
    'update of 2024-01-09 to 2024-01-11',
    TUESDAY,
    ['100', '120 postponed', '130', '110'],
  ],
  delay: [
    { date: TUESDAY, until: FRIDAY, owner: 'member-1' },
    'from 2024-01-09 on until 2024-01-12, with member-1 as the owner',
    undefined,
    UNTOUCHED,
  ],
  // B leaves at Tuesday's close, as in the exclusion.
  methodology: [
    { date: TUESDAY, definition: average('A'), isMaterial: false },
    'takes over from the close of 2024-01-09',
    WEDNESDAY,
    ['100', '120', '150 new methodology', '90'],
  ],
  cease: [{ date: TUESDAY }, 'last level is that of 2024-01-09', undefined, ['100', '120']],
  rebalance: [
    { date: TUESDAY, reference: MONDAY, digest: 'd' },
    'fixed on 2024-01-08 takes effect after the close of 2024-01-09',
    undefined,
    UNTOUCHED,
  ],
};

it('has a case for every kind of decision', () => {
  expect(Object.keys(CASES).sort()).toEqual([...PROPOSABLE_KINDS, 'rebalance'].sort());
  expect(levelsWith([])).toEqual(UNTOUCHED);
});

it.each(Object.entries(CASES))(
  'describes, dates and applies a decision of the kind %s',
  (kind, [fields, words, first, levels]) => {
    const terms = { kind, ...fields } as Terms;
    expect(describeTerms(terms)).toContain(words);
    expect(decisionKindOf(terms).firstAffectedDay(terms, NO_FACTS)).toBe(first ? toDay(first) : Infinity);
    expect(levelsWith([terms])).toEqual(levels);
  },
);

it('earns the next day at the weight that the committee set', () => {
  const definition = define('risk-control', {
    ...{ component: 'A', targetVolatility: 0.4, windows: [{ halfLife: 2, length: 2 }], combine: 'min' },
    ...{ exposureStep: 0.01, minExposure: 1, maxExposure: 1, maxExposureChange: 1 },
    ...{ tradingCost: 0, financingRate: 0, decrementRate: 0 },
  });
  const facts = factsOf({ series: { A: daily('2024-01-01', [100, 101, 100, 101, 100, 100, 100, 110]) } });
  const lastLevel = (...decided) => runIndex({ ...rulesOf(definition, ...decided), facts }).days.at(-1).levels[0].level;
  expect(lastLevel()).toBe('110.0000');
  expect(lastLevel({ kind: 'weights', ...onTuesday, targets: [{ id: 'A', weight: 0.25 }] })).toBe('102.5000');
});

it('lets the later of two decisions on one input prevail', () => {
  const [estimate, disregard] = (['estimate', 'disregard'] as const).map(
    (kind) => ({ kind, ...CASES[kind][0] }) as Terms,
  );
  expect(levelsWith([disregard, estimate])[1]).toMatch(/^110 /);
  expect(levelsWith([estimate, disregard])[1]).toMatch(/^100 /);
});

it('lets an estimate carry the index to its next day, and to no later one', () => {
  const estimateFor = (date): Terms => ({ kind: 'estimate', date, series: 'A', value: '70' });
  expect(levelsWith([estimateFor(FRIDAY)]).slice(4)).toEqual(['120 carried estimated']);
  expect(levelsWith([estimateFor('2024-01-15')])).toEqual(UNTOUCHED);
});

it("replaces a security's recorded events of that day by the treatment", () => {
  const recorded = { 'corporate-events': [{ date: WEDNESDAY, id: 'A', type: 'split', ratio: 2 }] };
  expect(levelsWith([], recorded)[2]).toBe('195');
  expect(levelsWith([{ kind: 'event-treatment', date: WEDNESDAY, id: 'A', events: [] }], recorded)[2]).toBe(
    '130 event treatment',
  );
});

it('dates the treatment of a redemption from the day on which that was announced', () => {
  const terms: Terms = { kind: 'event-treatment', date: FRIDAY, id: 'B', events: [] };
  const facts = factsOf({ 'corporate-events': [{ date: FRIDAY, id: 'B', type: 'redemption', announced: MONDAY }] });
  expect(decisionKindOf(terms).firstAffectedDay(terms, facts)).toBe(toDay(MONDAY));
});

describe('the decided rules', () => {
  it('replace a delay by a later one from the same date', () => {
    const delay = (date, until): Terms => ({ kind: 'delay', date, until, owner: 'member-1' });
    const rules = rulesOf(AVERAGE, delay(MONDAY, FRIDAY), delay(TUESDAY, FRIDAY), delay(MONDAY, WEDNESDAY));
    expect(decidedRulesOf(rules).delays).toEqual([
      { from: toDay(TUESDAY), until: FRIDAY, owner: 'member-1' },
      { from: toDay(MONDAY), until: WEDNESDAY, owner: 'member-1' },
    ]);
  });

  it('follow one postponement after another', () => {
    const rules = rulesOf(
      AVERAGE,
      { kind: 'postpone', date: MONDAY, to: WEDNESDAY },
      { kind: 'postpone', date: WEDNESDAY, to: FRIDAY },
    );
    expect(
      [MONDAY, TUESDAY].map((date) => movedDay(decidedRulesOf(rules).keyDateMoves, 'effective', toDay(date))),
    ).toEqual([FRIDAY, TUESDAY].map(toDay));
  });

  it('leave the day of a new version to the old one', () => {
    const rules = rulesOf(AVERAGE, { kind: 'methodology', date: TUESDAY, definition: average('A'), isMaterial: false });
    expect([TUESDAY, WEDNESDAY].map((date) => versionOn(rules, toDay(date)).amendment)).toEqual([0, 1]);
  });
});
