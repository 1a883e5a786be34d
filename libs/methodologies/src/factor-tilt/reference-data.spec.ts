import { define, run } from '../../../engine/test/market';

const BASE = '2024-05-31';
const index = (changes = {}, revision = 2) =>
  define(
    'factor-tilt',
    {
      tickers: { price: 'X' },
      countries: ['GB'],
      sizes: ['large', 'mid'],
      lookbackMonths: 2,
      scoreLimit: 3,
      transform: 'two-to-the-z',
      selectTop: 1,
      maxWeight: 1,
      sectorBand: 0,
      rebalanceMonths: [12],
      maintenanceMonths: [],
      withholdingTax: 0,
      ...changes,
    },
    { baseDate: BASE, baseValue: 1000, currency: 'GBP', revision },
  );
const stock = (id, sector, changes = {}) => ({
  ...{ date: '2024-01-02', id, company: `${id} Co`, sector, country: 'GB', size: 'large' },
  ...{ currency: 'GBX', shares: 1e6, float: 1, member: true, ...changes },
});
const closes = (march, april, june) => ({ '2024-03-28': march, '2024-04-30': april, [BASE]: 1000, '2024-06-03': june });
/** Each sector keeps its benchmark weight, and only CCC moves after the base date: it rises by 30%. */
const runWith = (definition, changesToCcc) =>
  run(definition, {
    equities: [stock('AAA', 'Oil & Gas'), stock('BBB', 'Utilities'), stock('CCC', 'Banks', changesToCcc)],
    series: { AAA: closes(900, 1100, 1000), BBB: closes(980, 1010, 1000), CCC: closes(950, 1020, 1300) },
  });
const detailOf = (result, label) => result.explain(BASE, 'CCC').entries.find((entry) => entry.label === label).detail;

it('takes a Mid Cap stock, which revision 1 still drops', () => {
  const result = runWith(index(), { size: 'mid cap' });
  expect(result.levels).toEqual(['1000.0000', '1100.0000']);
  expect(detailOf(result, 'Size')).toBe('mid cap (read as mid); the index takes large and mid');
  expect(runWith(index({}, 1), { size: 'mid cap' }).levels).toEqual(['1000.0000', '1000.0000']);
});

it("reads the definition's lists in the same way", () => {
  const definition = index({ countries: ['UK'], sizes: ['Large Cap', 'Medium'] });
  expect(runWith(definition, { size: 'mid' }).levels.at(-1)).toBe('1100.0000');
});

const UNKNOWN = { size: 'smid', country: 'EN' };

it('stops on an unknown size and an unknown country together', () => {
  expect(runWith(index(), UNKNOWN).stop).toMatch(
    /the country "EN" \(CCC\) and the size "smid" \(CCC\) are neither known nor declared.*otherCountries.*otherSizes/,
  );
});

it.each([
  [{ sizes: ['large', 'smid'], countries: ['GB', 'EN'] }, {}, '1100.0000'],
  [{ otherSizes: ['smid'] }, {}, '1000.0000'],
  [{ otherCountries: ['EN'] }, {}, '1000.0000'],
  [{}, { member: false }, '1000.0000'],
  [{}, { country: 'IE' }, '1000.0000'],
  [{}, { size: 'small cap' }, '1000.0000'],
])('goes on with the parameters %j and the row %j', (parameters, row, level) => {
  expect(runWith(index(parameters), { ...UNKNOWN, ...row }).levels).toEqual(['1000.0000', level]);
});

it('takes two spellings of a company for its share classes, which revision 1 does not', () => {
  const row = { company: 'aaa company', shares: 2e6 };
  const result = runWith(index(), row);
  expect(result.weights(BASE)).toEqual({ BBB: expect.closeTo(0.25, 12), CCC: expect.closeTo(0.75, 12) });
  expect(detailOf(result, 'Largest share class')).toMatch(/^CCC stands for aaa company \(read as AAA Co\)/);
  expect(runWith(index({}, 1), row).weights(BASE).CCC).toBeCloseTo(0.5, 12);
});

it('gives two spellings of a sector one band, which revision 1 does not', () => {
  const result = runWith(index(), { sector: 'oil and gas' });
  const { AAA, CCC } = result.weights(BASE);
  // Within a sector, the steadier stock weighs more.
  expect([AAA + CCC, CCC > 0.34]).toEqual([expect.closeTo(2 / 3, 12), true]);
  expect(detailOf(result, 'Sector')).toBe('oil and gas (read as Oil & Gas)');
  expect(runWith(index({}, 1), { sector: 'oil and gas' }).weights(BASE).CCC).toBeCloseTo(1 / 3, 12);
});
