import { redo } from '../../../engine/test/calculator';
import { heldAt, MONDAY, seriesOf, TUESDAY } from '../../../engine/test/live';
import { daily, define, run } from '../../../engine/test/market';

const row = { date: '2024-01-01', sector: 'Energy', country: 'GB', size: 'large', shares: 1, float: 1, member: true };
const equities = [
  { ...row, id: 'A', company: 'A', currency: 'USD' },
  { ...row, id: 'B', company: 'B', currency: 'GBP' },
];
const index = define('price-weighted', { members: ['A', 'B'] }, { currency: 'GBP', baseValue: 1000 });

/** A is 125 dollars and B 100 pounds throughout. */
function market(rates, days = 2) {
  const flat = (price) => daily(MONDAY, Array(days).fill(price));
  return { equities, series: { A: flat(125), B: flat(100), ...seriesOf(rates) } };
}

describe('an exchange rate that is recorded only the other way round', () => {
  it('is inverted', () => {
    // 1000 × (125 / 1.28 + 100) / (125 / 1.25 + 100)
    expect(run(index, market({ GBPUSD: [1.25, 1.28] })).levels).toEqual(['1000.0000', '988.2813']);
  });

  it('is in the trace as it was recorded, with the inversion as a step', () => {
    const { entries } = run(index, market({ GBPUSD: [1.25, 1.28] })).explain(TUESDAY);
    expect(entries).toContainEqual(expect.objectContaining({ kind: 'input', series: 'GBPUSD', value: '1.28' }));
    expect(entries).toContainEqual(
      expect.objectContaining({ symbol: 'USDGBP', label: 'FX rate, inverted from GBPUSD', working: '1 / 1.28' }),
    );
    redo(entries);
  });

  it('is refused at zero, and after ten days, under its own name', () => {
    expect(run(index, market({ GBPUSD: [1.25, 0] })).stop).toMatch(/GBPUSD is 0 on 2024-01-09/);
    expect(run(index, market({ GBPUSD: [1.25] }, 12)).stop).toMatch(/^2024-01-19: GBPUSD has no value/);
  });

  it('holds a live day when it is late or jumps', () => {
    expect(heldAt(index, market({ GBPUSD: [1.25] }))).toEqual([TUESDAY, expect.stringMatching(/^input: .*GBPUSD/)]);
    expect(heldAt(index, market({ GBPUSD: [1.25, 1.5] }))).toEqual([TUESDAY, expect.stringMatching(/^move: GBPUSD/)]);
  });
});

describe('an exchange rate that is recorded both ways round', () => {
  it('is read as the pair itself for as long as that is recent enough', () => {
    const { levels } = run(index, market({ USDGBP: [0.8], GBPUSD: Array(10).fill(2) }, 10));
    // On the eleventh calendar day: 1000 × (125 / 2 + 100) / 200
    expect(levels).toEqual([...Array(9).fill('1000.0000'), '812.5000']);
  });

  it('stays inverted until the pair itself has a newer value', () => {
    const rates = { GBPUSD: [1.25, 1.25, 1.25], USDGBP: [undefined, 0.9, undefined, 0.84] };
    expect(run(index, market(rates, 4)).levels).toEqual(['1000.0000', '1000.0000', '1000.0000', '1025.0000']);
  });

  it('holds a live day on which the same figure turns up under the other name', () => {
    const rates = { GBPUSD: [1.25], USDGBP: [undefined, 1.25] };
    expect(heldAt(index, market(rates))).toContainEqual(expect.stringMatching(/^move: USDGBP.*0\.8.*1\.25/));
  });
});
