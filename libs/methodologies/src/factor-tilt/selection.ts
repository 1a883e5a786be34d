import { compareText } from '@plumbline/refusal';
import { scaleUnderLimits, WEIGHT_TOLERANCE, weightAt } from '../core/capping';
import type { DayContext } from '../core/context';
import { Exact } from '../core/rounding';
import type { Parameters } from './parameters';
import type { Scored } from './scores';
import type { Stock } from './weights';

/** The top of the ranking, then the best of each sector that would otherwise be too far under the benchmark. */
export function select(
  { parameters, trace }: DayContext<Parameters>,
  ranked: readonly Scored[],
  benchmark: ReadonlyMap<string, number>,
): Stock[] {
  const { selectTop, sectorBand, maxWeight } = parameters;
  const stockOf = ({ id, sector, transformed, capitalisation, benchmarkWeight }: Scored): Stock => ({
    id,
    sector,
    size: transformed * capitalisation,
    limit: Math.max(maxWeight, benchmarkWeight),
  });
  // In doubles, 0.7 × 90 is just under 63.
  const count = new Exact(selectTop).times(ranked.length).floor().toNumber();
  ranked.forEach(({ id }, at) =>
    trace.rule(
      id,
      'Selection',
      at < count,
      () => `It ranks ${at + 1} of ${ranked.length}, and the top ${count} are selected`,
    ),
  );

  const selected = ranked.slice(0, count).map(stockOf);
  let reserves = ranked.slice(count);
  for (;;) {
    const shortfalls = shortfallsOf(selected, benchmark);
    const shortfall = ({ sector }: Scored): number => shortfalls.get(sector) ?? 0;
    const [best] = reserves
      .filter((reserve) => shortfall(reserve) > sectorBand + WEIGHT_TOLERANCE)
      .sort((a, b) => shortfall(b) - shortfall(a) || compareText(a.sector, b.sector));
    if (!best) break;
    trace.rule(
      best.id,
      'Sector top-up',
      true,
      () => `${best.sector} was ${shortfall(best)} under the benchmark, and this was its best unselected security`,
    );
    selected.push(stockOf(best));
    reserves = reserves.filter((reserve) => reserve !== best);
  }
  for (const { id, sector } of reserves)
    trace.rule(id, 'Sector top-up', false, () => `${sector} is not more than ${sectorBand} under the benchmark`);
  return selected;
}

/** How far each sector is under the benchmark, when the stocks are weighted under their own limits alone. */
function shortfallsOf(stocks: readonly Stock[], benchmark: ReadonlyMap<string, number>): Map<string, number> {
  const scale = scaleUnderLimits(stocks, 1);
  const shortfalls = new Map(benchmark);
  for (const stock of stocks)
    shortfalls.set(stock.sector, (shortfalls.get(stock.sector) ?? 0) - weightAt(scale, stock));
  return shortfalls;
}
