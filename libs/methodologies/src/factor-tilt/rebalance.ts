import { isoDate } from '@plumbline/calendar';
import { counted } from '@plumbline/refusal';
import { WEIGHT_TOLERANCE, weightAt } from '../core/capping';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import type { ExchangeRates } from '../divisor/currency';
import { withValue } from '../divisor/holding';
import type { Selection } from '../divisor/updates';
import { lastMonthEnd, readWindow, type ReturnHistory, type ReturnWindow } from './monthly-returns';
import type { Parameters } from './parameters';
import { rankByScore } from './scores';
import { select } from './selection';
import { type Candidate, universeOf } from './universe';
import { capacityOf, type SectorWeight, type Stock, weighSectors } from './weights';

export interface Rebalance extends Selection {
  readonly history: ReturnHistory;
}

/** The work of a reference date: universe, scores, selection and weights. The new holdings are worth `value`. */
export function rebalance(
  today: DayContext<Parameters>,
  rates: ExchangeRates,
  value: number,
  history?: ReturnHistory,
): Rebalance {
  const { candidates, unpriced } = universeOf(today, rates);
  const windows = windowsOf(today, candidates, history);
  const benchmark = new Map<string, number>();
  for (const { sector, benchmarkWeight } of candidates)
    benchmark.set(sector, (benchmark.get(sector) ?? 0) + benchmarkWeight);

  const stocks = select(today, rankByScore(today, candidates, windows), benchmark);
  const weights = weigh(today, stocks, benchmark);
  const chosen = candidates.flatMap(({ id, holding }) => {
    const weight = weights.get(id);
    return weight === undefined ? [] : [{ id, weight, holding }];
  });
  return {
    targets: chosen.map(({ id, weight }) => ({ id, weight })),
    holdings: chosen.map(({ weight, holding }) => withValue(holding, weight * value)),
    unpriced,
    history: { monthEnd: lastMonthEnd(today.day), windows: [...windows.values()] },
  };
}

function windowsOf(
  today: DayContext<Parameters>,
  candidates: readonly Candidate[],
  history?: ReturnHistory,
): Map<string, ReturnWindow> {
  const complete = history?.windows.filter(({ returns }) => returns.length === today.parameters.lookbackMonths);
  const kept = new Map(complete?.map((window) => [window.id, window]));
  const windows = candidates.flatMap(({ id }) => kept.get(id) ?? readWindow(today, id) ?? []);
  return new Map(windows.map((window) => [window.id, window]));
}

function weigh(
  today: DayContext<Parameters>,
  stocks: readonly Stock[],
  benchmark: ReadonlyMap<string, number>,
): Map<string, number> {
  const { trace, parameters, day } = today;
  const capacity = capacityOf(stocks);
  if (capacity < 1 - WEIGHT_TOLERANCE) {
    throw new IndexStopped(
      `the stock limits cannot hold on ${isoDate(day)}: under a maxWeight of ${parameters.maxWeight}, ` +
        `the ${counted(stocks.length, 'selected security', 'selected securities')} can weigh only ${capacity.toFixed(4)} in all`,
    );
  }
  const { sectors, widening } = weighSectors(stocks, benchmark, parameters.sectorBand);
  if (widening > 0)
    trace.flag('bands widened', `The sectors' upper edges were widened by ${widening}, for the weights to reach 1.`);
  trace.table(
    'Sectors at the rebalance',
    ['sector', 'benchmark', 'lower edge', 'upper edge', 'weight', 'held at'],
    () =>
      sectors.map(({ name, benchmark: weight, lower, upper, weight: held, heldAt }) => [
        name,
        weight,
        lower,
        upper,
        held,
        heldAt,
      ]),
  );

  const byName = new Map(sectors.map((sector) => [sector.name, sector]));
  return new Map(
    stocks.map((stock) => {
      const sector = byName.get(stock.sector);
      const weight = weightAt(sector?.scale ?? 0, stock);
      if (sector && trace.focus?.id === stock.id) traceWeight(today, stock, sector, weight);
      return [stock.id, weight];
    }),
  );
}

function traceWeight({ trace }: DayContext, { id, size, limit }: Stock, sector: SectorWeight, weight: number): void {
  const { name, lower, upper, heldAt, scale } = sector;
  const setBy = weight === limit ? 'its stock limit' : heldAt ? `its sector's ${heldAt}` : 'its tilted capitalisation';
  trace.rule(id, 'Tilted capitalisation', undefined, () => `T × capitalisation = ${size}`);
  trace.rule(id, 'Stock limit', undefined, () => `${limit}, the larger of maxWeight and its benchmark weight`);
  trace.rule(
    id,
    'Sector band',
    undefined,
    () => `${name} weighs ${sector.weight}, in a band from ${lower} to ${upper}`,
  );
  trace.rule(
    id,
    'Target weight',
    undefined,
    () => `${scale === Infinity ? '' : `min(${limit}, ${scale} × ${size}) = `}${weight}, set by ${setBy}`,
  );
}
