import { define } from '../../../engine/test/market';
import { impactWith } from '../../test/proposals';
import { changedFields } from './changed-fields';
import { abridged, changesNothing, levelChanges, recommend, weightChanges } from './impact';

const levels = (byDay) =>
  Object.entries<string>(byDay).map(([day, level]) => ({ date: `2024-09-${day}`, ticker: 'P', level }));
const weights = (byId) => Object.entries<number>(byId).map(([id, weight]) => ({ id, weight }));
const impactBetween = (before, after, more = {}) =>
  impactWith({ levels: levelChanges(levels(before), levels(after)), ...more });

it('lists by date the levels that differ, come or go', () => {
  expect(
    levelChanges(
      levels({ 12: '100.00', 16: '102.00', 17: '103.00' }),
      levels({ 12: '100.00', 13: '99.00', 16: '104.00' }),
    ),
  ).toEqual([
    { date: '2024-09-13', ticker: 'P', after: '99.00' },
    // 2 / 102 is 1.960784%.
    { date: '2024-09-16', ticker: 'P', before: '102.00', after: '104.00', basisPoints: 196.0784 },
    { date: '2024-09-17', ticker: 'P', before: '103.00' },
  ]);
});

it('lists the weights that differ in ten places, with zero for a security that is not held', () => {
  expect(weightChanges('P', weights({ B: 0.5, C: 0.5 }), weights({ A: 0.5, B: 0.5 + 1e-12 }))).toEqual([
    { ticker: 'P', id: 'A', before: '0.0000000000', after: '0.5000000000' },
    { ticker: 'P', id: 'C', before: '0.5000000000', after: '0.0000000000' },
  ]);
});

it('counts the changed and the restated levels, and finds the largest change of either sign', () => {
  expect(
    impactBetween(
      { 13: '100', 16: '100', 17: '100' },
      { 13: '101', 16: '97', 17: '102' },
      { lastPublished: '2024-09-16' },
    ),
  ).toMatchObject({ changedLevels: 3, restatedLevels: 2, firstChange: '2024-09-13', largest: { basisPoints: -300 } });
});

it("gives turnover one way, and a family's as that of the ticker that trades most", () => {
  const held = weights({ A: 0.5, B: 0.5 });
  const changes = [
    ...weightChanges('P', held, weights({ A: 0.6, B: 0.4 })),
    ...weightChanges('Q', held, weights({ A: 0.25, B: 0.75 })),
  ];
  expect(impactWith({ weights: changes }).turnover).toBe('0.2500000000');
});

it('changes nothing only if no level or weight differs and the index goes on', () => {
  const impacts = [
    impactWith(),
    impactBetween({ 13: '100' }, { 13: '101' }),
    impactWith({ weights: weightChanges('P', [], weights({ A: 1 })) }),
    impactWith({ stop: 'A is 0' }),
  ];
  expect(impacts.map(changesNothing)).toEqual([true, false, false, false]);
});

it('keeps the two ends of a long list, under a digest that still names the middle', () => {
  const long = Array.from({ length: 1501 }, (_, at) => ({ date: String(at), ticker: 'P', after: '1' }));
  const [one, other] = [long, long.with(750, { ...long[750], after: '2' })].map((each) =>
    abridged(impactWith({ levels: each })),
  );
  expect([one.levels, other.levels]).toEqual(Array(2).fill(long.toSpliced(750, 1)));
  expect(one.changedLevels).toBe(1501);
  expect(one.digest).not.toBe(other.digest);
});

describe('a policy of restating 50 bp within one index day', () => {
  const governance = { restatement: { thresholdBp: 50, windowDays: 1 } };
  const definition = define('decrement', { parent: 'A', rate: 0, daysInYear: 360 }, { governance });

  it.each([
    ['100.50', 1, 'restate', '50 bp, is not under the threshold of 50 bp. The first lies 1 index day back, within'],
    ['99.50', 0, 'restate', '50 bp, is not under the threshold'],
    ['100.49', 1, 'decline', '49 bp, is under the threshold'],
    ['110.00', 2, 'decline', '2 index days back, outside the window of 1'],
  ])('for 100 becoming %s, %i days back, recommends: %s', (level, age, action, reason) => {
    expect(recommend(impactBetween({ 16: '100.00' }, { 16: level }), age, definition)).toEqual({
      action,
      reason: expect.stringContaining(reason),
    });
  });

  it('counts a day that comes or goes as large', () => {
    expect(recommend(impactBetween({ 16: '100.00' }, {}), 1, definition).action).toBe('restate');
  });
});

it('names the fields that a new version changes, adds or drops', () => {
  expect(
    changedFields(
      { name: 'P', parameters: { rate: 0, months: [3], floor: 1 } },
      { name: 'P', parameters: { rate: 0.36, months: [3, 9], cap: 2 } },
    ),
  ).toEqual([
    'parameters.cap: none → 2',
    'parameters.floor: 1 → none',
    'parameters.months: [3] → [3,9]',
    'parameters.rate: 0 → 0.36',
  ]);
});
