import fc from 'fast-check';
import { sum, weightAt } from '../core/capping';
import { capacityOf, weighSectors } from './weights';

function weigh(stocks, benchmark, band) {
  const all = stocks.map(([sector, size, limit], at) => ({ id: String(at), sector, size, limit }));
  const { sectors, widening } = weighSectors(all, new Map(Object.entries(benchmark)), band);
  return {
    all,
    sectors,
    widening,
    weights: all.map((stock) => weightAt(sectors.find(({ name }) => name === stock.sector).scale, stock)),
  };
}
const close = (values) => values.map((value) => expect.closeTo(value, 12));

it('holds a sector at its edge, and scales the others alike', () => {
  // A wants 0.6 and may have 0.45. The other 0.55 goes 1 : 1 to B and C.
  const { weights, sectors } = weigh(
    [
      ['A', 40, 1],
      ['A', 20, 1],
      ['B', 20, 1],
      ['C', 20, 1],
    ],
    { A: 0.4, B: 0.3, C: 0.3 },
    0.05,
  );
  expect(weights).toEqual(close([0.3, 0.15, 0.275, 0.275]));
  expect(sectors.map(({ heldAt }) => heldAt)).toEqual(['upper edge', undefined, undefined]);
});

it('lets a sector that is short of its lower edge hold just its stock limits', () => {
  const { weights, sectors, widening } = weigh(
    [
      ['A', 1, 0.1],
      ['B', 50, 1],
      ['C', 50, 1],
    ],
    { A: 0.18, B: 0.41, C: 0.41 },
    0.05,
  );
  expect(weights).toEqual(close([0.1, 0.45, 0.45]));
  expect([sectors[0].heldAt, widening]).toEqual(['stock limits', 0]);
});

it('widens the upper edges equally, by the least that suffices', () => {
  // A can hold 0.1, so B and C need 0.9. Their edges give 0.25 + 0.45, and each must rise by 0.1.
  const { weights, widening } = weigh(
    [
      ['A', 1, 0.1],
      ['B', 90, 1],
      ['C', 10, 1],
    ],
    { A: 0.4, B: 0.2, C: 0.4 },
    0.05,
  );
  expect(widening).toBeCloseTo(0.1, 12);
  expect(weights).toEqual(close([0.1, 0.35, 0.55]));
});

it('gives weights that sum to 1 within their limits, and that no move between two stocks improves', () => {
  const stock = fc.tuple(
    fc.constantFrom('A', 'B', 'C', 'D'),
    fc.integer({ min: 1, max: 1e6 }),
    fc.constantFrom(0.05, 0.1, 0.3),
  );
  const shares = fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.array(stock, { minLength: 6, maxLength: 30 }),
      shares,
      fc.constantFrom(0, 0.02, 0.1),
      (stocks, parts, band) => {
        const benchmark = Object.fromEntries([...'ABCD'].map((name, at) => [name, parts[at] / sum(parts)]));
        const { all, weights, widening } = weigh(stocks, benchmark, band);
        fc.pre(capacityOf(all) >= 1);
        expect(sum(weights)).toBeCloseTo(1, 10);
        const total = (name) => sum(weights.filter((_, at) => all[at].sector === name));
        const lower = (name) =>
          Math.min(benchmark[name] - band, capacityOf(all.filter(({ sector }) => sector === name)));
        const upper = (name) => benchmark[name] + band + widening;
        expect(
          [...'ABCD'].filter((name) => total(name) < lower(name) - 1e-10 || total(name) > upper(name) + 1e-10),
        ).toEqual([]);
        expect(all.filter(({ limit }, at) => !(weights[at] > 0 && weights[at] <= limit))).toEqual([]);

        const improves = (from, to) => {
          const [a, b] = [all[from], all[to]];
          const sectorsAllow =
            a.sector === b.sector ||
            (total(a.sector) > lower(a.sector) + 1e-9 && total(b.sector) < upper(b.sector) - 1e-9);
          return (
            sectorsAllow && weights[to] < b.limit - 1e-9 && weights[from] / a.size > (weights[to] / b.size) * (1 + 1e-6)
          );
        };
        expect(all.some((_, from) => all.some((__, to) => improves(from, to)))).toBe(false);
      },
    ),
    { seed: 4, numRuns: 400 },
  );
});
