import { isoDate } from '@plumbline/calendar';
import { runIndex } from '@plumbline/engine';
import { daily, define, factsOf, rulesOf } from './market';

export const MONDAY = '2024-01-08';
export const TUESDAY = '2024-01-09';
export const WEDNESDAY = '2024-01-10';

/** Each series has values on consecutive weekdays. */
export const seriesOf = (values, from = MONDAY) =>
  Object.fromEntries(Object.entries(values).map(([name, each]) => [name, daily(from, each)]));

export const average = (governance = {}) => define('price-weighted', { members: ['A', 'B'] }, { governance });

/** An index that holds 1.5 times its level in U while VOL is 10, with no costs. */
export const leveraged = (governance = {}) =>
  define(
    'volatility-target',
    {
      ...{ underlying: 'U', funding: 'F', rate: 'R', volatility: { series: 'VOL' }, vaf: { series: 'VAF' } },
      ...{ targetVolatility: 0.15, maxLeverage: 1.5, maxIncrease: 0.15, maxDecrease: 0.25 },
      ...{ tradingCost: 0, fee: 0, rateShare: 0 },
    },
    { governance },
  );

export const leveragedMarket = (changes = {}) => ({
  series: seriesOf({ U: [100, 100], F: [100, 100], R: [4.33, 4.33], VOL: [10, 10], VAF: [1, 1], ...changes }),
});

/** Runs an index that is live from its base date. `held` is the day that waits, then the keys of its holds. */
export function live(definition, market, { decided = [], confirmed = [], ...more } = {}) {
  const result = runIndex({
    ...rulesOf(definition, { kind: 'launch', date: definition.baseDate }, ...decided),
    facts: factsOf(market),
    approvals: { confirmed, approved: [] },
    ...more,
  });
  const { next, holds, days } = result;
  return {
    ...result,
    held: holds.length > 0 ? [isoDate(next), ...holds.map(({ key }) => key)] : [],
    flags: days.map(({ levels }) => levels[0].flags.join(';')),
  };
}

/** The holds of a run that does not stop. */
export function heldAt(...given: Parameters<typeof live>) {
  const { held, stop } = live(...given);
  expect(stop).toBeUndefined();
  return held;
}
