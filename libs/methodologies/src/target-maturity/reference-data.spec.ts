import { toDay } from '@plumbline/calendar';
import { runIndex } from '@plumbline/engine';
import { daily, define, factsOf, run } from '../../../engine/test/market';

const BASE = '2024-05-31';
const family = (changes = {}, revision = 2) =>
  define(
    'target-maturity',
    {
      maturities: [{ year: 2028, ticker: 'Y' }],
      countries: ['US'],
      minRating: 'BBB-',
      minFace: 500,
      minFaceToStay: 400,
      excludedFeatures: ['floating', 'perpetual', 'rule-144a'],
      parCallMonths: 13,
      issuerLimit: 1,
      reconstitutionMonths: [6, 12],
      exclusionRebalances: 3,
      billRate: 'BILL',
      ...changes,
    },
    { baseDate: BASE, baseValue: 1000, revision },
  );
/** A column that is changed to undefined is an empty cell. */
const bond = (id, changes = {}) =>
  Object.fromEntries(
    Object.entries({
      date: '2024-01-02',
      id,
      issuer: `Issuer ${id}`,
      country: 'US',
      currency: 'USD',
      coupon: 6,
      frequency: 2,
      day_count: '30/360',
      accrual_start: '2023-05-15',
      maturity: '2028-05-15',
      face: 600,
      sp: 'A',
      ...changes,
    }).filter(([, value]) => value !== undefined),
  );
const market = (bonds, more = {}, weekdays = 40) => {
  const constant = (value) => daily('2024-05-15', Array(weekdays).fill(value));
  const prices = Object.fromEntries(bonds.map(({ id }) => [id, constant(100)]));
  return { bonds, ...more, series: { BILL: constant(0), ...prices, ...more.series } };
};
const runOf = (definition, bonds, more?, weekdays?) => run(definition, market(bonds, more, weekdays), 'Y');
const weightsOf = (result) => Object.entries(result.weights(BASE)).map(([id, weight]) => `${id} ${weight.toFixed(4)}`);
const levelOn = ({ dates, levels }, date) => levels[dates.indexOf(date)];
const flagged = ({ dates, flags }, name) => dates.filter((_, at) => flags[at].includes(name));
const ruleOf = (result, id, label) => result.explain(BASE, id).entries.find((entry) => entry.label === label);
const THIRDS = ['B1 0.3333', 'B2 0.3333', 'B3 0.3333'];

describe('features and countries', () => {
  const tagged = [bond('B1'), bond('B2', { features: '144a' }), bond('B3', { features: 'frn' })];

  it('keeps out 144A and FRN bonds, which revision 1 still selects', () => {
    expect(weightsOf(runOf(family(), tagged))).toEqual(['B1 1.0000']);
    expect(weightsOf(runOf(family({}, 1), tagged))).toEqual(THIRDS);
  });

  it('says how a tag was read', () => {
    expect(ruleOf(runOf(family(), tagged), 'B3', 'Features')).toMatchObject({
      passed: false,
      detail: 'Excluded ones that it has: floating. Its tags: frn (read as floating)',
    });
  });

  it("reads the definition's lists in the same way", () => {
    const definition = family({ countries: ['UK'], excludedFeatures: ['Rule 144A'] });
    const british = tagged.map((row) => ({ ...row, country: 'GB' }));
    expect(weightsOf(runOf(definition, british))).toEqual(['B1 0.5000', 'B3 0.5000']);
  });

  const odd = [bond('B1'), bond('B2', { features: 'hybrid', country: 'XS' }), bond('B3', { features: 'hybrid' })];

  it('stops on every unknown value at once, with the bonds and the ways out', () => {
    expect(runOf(family(), odd).stop).toBe(
      '2024-05-31: on 2024-05-15, the country "XS" (B2) and the feature "hybrid" (B2 and B3) are neither known nor declared. ' +
        'Correct the data, or add a country to countries to take it in, or to otherCountries to leave it out; ' +
        'add a feature to excludedFeatures to keep its bonds out, or to otherFeatures to let them in',
    );
    expect(weightsOf(runOf(family({}, 1), odd))).toEqual(['B1 0.5000', 'B3 0.5000']);
  });

  it.each([
    [{ otherFeatures: ['hybrid'], otherCountries: ['XS'] }, ['B1 0.5000', 'B3 0.5000']],
    [{ otherFeatures: ['hybrid'], countries: ['US', 'XS'] }, THIRDS],
    [{ excludedFeatures: ['hybrid'] }, ['B1 1.0000']],
    [{ excludedFeatures: [], otherCountries: ['XS'] }, ['B1 0.5000', 'B3 0.5000']],
  ])('goes on with %j', (changes, weights) => {
    expect(weightsOf(runOf(family(changes), odd))).toEqual(weights);
  });

  it.each([[{ sp: 'BB' }], [{ currency: 'EUR' }], [{ features: 'hybrid;perp' }], [{ face: 1 }]])(
    'does not stop for a bond that %j keeps out',
    (changes) => {
      const result = runOf(family(), [bond('B1'), bond('B2', { features: 'hybrid', country: 'XS', ...changes })]);
      expect([result.stop, weightsOf(result)]).toEqual([undefined, ['B1 1.0000']]);
    },
  );
});

it('holds two spellings of an issuer to one limit, in any order of rows, which revision 1 does not', () => {
  const bonds = ['Acme Corp', 'ACME CORP', 'Birch Inc'].map((issuer, at) => bond(`B${at + 1}`, { issuer }));
  const capped = family({ issuerLimit: 0.5 });
  for (const rows of [bonds, bonds.toReversed()])
    expect(weightsOf(runOf(capped, rows))).toEqual(['B1 0.2500', 'B2 0.2500', 'B3 0.5000']);
  expect(ruleOf(runOf(capped, bonds), 'B1', 'Issuer').detail).toMatch(/^Acme Corp \(read as ACME CORP\) has/);
  expect(weightsOf(runOf(family({ issuerLimit: 0.5 }, 1), bonds))).toEqual(THIRDS);
});

describe('an index with no bond', () => {
  const junk = bond('B1', { sp: 'BB' });
  const maturing = { maturities: [{ year: 2024, ticker: 'Y' }] };

  it('is flagged from its base date until a bond joins', () => {
    const result = runOf(family(), [junk, bond('B1', { date: '2024-06-03' })]);
    expect(flagged(result, 'cash only')).toEqual(result.dates.filter((date) => date <= '2024-06-30'));
    expect(result.dates.at(-1)).toBe('2024-07-09');
  });

  it('is flagged once its last bond has left, or has been called', () => {
    const left = runOf(family(), [bond('B1'), { ...junk, date: '2024-06-03' }]);
    const call = { id: 'B1', date: '2024-06-05', type: 'redemption', price: 100 };
    const called = runOf(family(), [bond('B1')], { 'corporate-events': [call] });
    expect([left, called].map((result) => flagged(result, 'cash only')[0])).toEqual(['2024-07-01', '2024-06-05']);
  });

  it('is flagged in its maturing year only if it had none to start with', () => {
    const repaid = runOf(family(maturing), [bond('B1', { maturity: '2024-06-10' })]);
    expect([repaid.weights('2024-07-01'), flagged(repaid, 'cash only')]).toEqual([{ CASH: 1 }, []]);
    const empty = runOf(family(maturing), [junk]);
    expect(flagged(empty, 'cash only')).toEqual(empty.dates);
  });

  it('has no flag, and no mark in its state, in revision 1', () => {
    const { flags, result } = runOf(family({}, 1), [junk]);
    expect(new Set(flags)).toEqual(new Set(['']));
    expect(JSON.stringify(result.states)).toMatch(/"selectedOn"/);
    expect(JSON.stringify(result.states)).not.toMatch(/isSelectionEmpty/);
  });
});

describe.each([1, 2])('real bond files, in revision %i', (revision) => {
  const definition = family({ excludedFeatures: [] }, revision);
  const bonds = [bond('B1'), bond('B2', { maturity: undefined }), bond('B3', { coupon: undefined })];

  it('finds a perpetual and a floater ineligible, and says why', () => {
    const result = runOf(definition, bonds);
    expect([weightsOf(result), levelOn(result, '2024-06-03')]).toEqual([['B1 1.0000'], '1000.3324']);
    expect([ruleOf(result, 'B2', 'Maturity'), ruleOf(result, 'B3', 'Coupon')]).toMatchObject([
      { passed: false, detail: 'None, as for a perpetual; it must have one' },
      { passed: false, detail: 'None, as for a floating rate; it must be fixed' },
    ]);
  });

  it.each([
    ['B2', 'maturity'],
    ['B3', 'coupon'],
  ])('does not let the committee include %s, which has no %s', (id, term) => {
    const decisions = [
      { kind: 'include', date: '2024-06-03', ticker: 'Y', targets: [{ id, weight: 0.5 }], position: 3 },
    ];
    const { stop } = runIndex({ definition, decisions, facts: factsOf(market(bonds)), through: toDay('2024-06-04') });
    expect(stop.reason).toContain(`${id} has no ${term}, so it cannot join the index`);
  });

  it('keeps a held bond that turns floating on its earlier terms, flagged, until it leaves', () => {
    const floating = bond('B1', { date: '2024-06-03', coupon: undefined, frequency: 4, day_count: 'ACT/360' });
    const result = runOf(definition, [bond('B1'), floating, bond('B2')]);
    expect(levelOn(result, '2024-06-03')).toBe('1000.3324');
    expect(flagged(result, 'earlier terms')).toEqual(result.dates.filter((date) => date.startsWith('2024-06')));
    expect(Object.keys(result.weights('2024-07-01'))).toEqual(['B2']);
  });

  it('accrues from the coupon dates that run on from first_coupon', () => {
    const result = runOf(definition, [bond('B1', { accrual_start: '2023-03-01', first_coupon: '2023-09-01' })]);
    expect(levelOn(result, '2024-06-03')).toBe('1000.3284');
  });

  it('pays an odd last coupon with the maturity', () => {
    const terms = { accrual_start: '2023-03-01', first_coupon: '2023-09-01', maturity: '2024-06-14' };
    const result = runOf(family({ maturities: [{ year: 2024, ticker: 'Y' }] }, revision), [bond('B1', terms)]);
    expect(levelOn(result, '2024-06-17')).toBe(((1000 * (100 + (6 * 103) / 360)) / 101.5).toFixed(4));
  });

  it.each([
    ['30E/360', 15 / 360, 18 / 360],
    ['ACT/360', 16 / 360, 19 / 360],
    ['ACT/365', 16 / 365, 19 / 365],
  ])('accrues a held bond by %s', (dayCount, before, after) => {
    const result = runOf(definition, [bond('B1', { day_count: dayCount })]);
    expect(levelOn(result, '2024-06-03')).toBe(((1000 * (100 + 6 * after)) / (100 + 6 * before)).toFixed(4));
  });
});
