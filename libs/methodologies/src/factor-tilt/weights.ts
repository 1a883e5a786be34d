import { type Cappable, scaleUnderLimits, sum, WEIGHT_TOLERANCE, weightAt } from '../core/capping';

/** A selected security. Its size is its factor-tilted capitalisation. */
export interface Stock extends Cappable {
  readonly id: string;
  readonly sector: string;
}

export interface SectorWeight {
  readonly name: string;
  readonly benchmark: number;
  readonly lower: number;
  readonly upper: number;
  readonly weight: number;
  /** Each of its stocks weighs `min(limit, scale × size)`. */
  readonly scale: number;
  readonly heldAt?: 'lower edge' | 'upper edge' | 'stock limits';
}

export interface Weighting {
  readonly sectors: readonly SectorWeight[];
  /** What had to be added to every upper edge for the weights to reach 1. */
  readonly widening: number;
}

/** The most that these stocks can weigh together. */
export function capacityOf(stocks: readonly Stock[]): number {
  return sum(stocks.map((stock) => weightAt(Infinity, stock)));
}

/**
 * The weights nearest to the tilted ones, by Σ (w − u)² / u, that sum to 1 within the stock limits and sector bands.
 * All sectors inside their band share one scale, and a sector at an edge has its own. The stocks' capacity must reach 1.
 */
export function weighSectors(
  stocks: readonly Stock[],
  benchmark: ReadonlyMap<string, number>,
  band: number,
): Weighting {
  const sectors = [...benchmark].map(([name, weight]) => {
    const own = stocks.filter(({ sector }) => sector === name);
    return { name, benchmark: weight, own, capacity: capacityOf(own) };
  });
  const room = (extra: number): number =>
    sum(sectors.map((sector) => Math.min(sector.benchmark + band + extra, sector.capacity)));
  const widening = room(0) >= 1 - WEIGHT_TOLERANCE ? 0 : leastReaching(room, 1);

  const at = (scale: number): (Omit<SectorWeight, 'scale'> & { own: Stock[] })[] =>
    sectors.map(({ name, benchmark: weight, own, capacity }) => {
      const [lower, upper] = [Math.max(weight - band, 0), weight + band + widening];
      const free = sum(own.map((stock) => weightAt(scale, stock)));
      const heldAt =
        capacity < lower ? 'stock limits' : free < lower ? 'lower edge' : free > upper ? 'upper edge' : undefined;
      return {
        name,
        benchmark: weight,
        lower,
        upper,
        own,
        heldAt,
        weight: Math.min(Math.max(free, lower), upper, capacity),
      };
    });
  const largest = stocks.reduce((most, { size, limit }) => (size > 0 ? Math.max(most, limit / size) : most), 0);
  const common = leastReaching((scale) => sum(at(scale).map(({ weight }) => weight)), largest);
  return {
    widening,
    sectors: at(common).map(({ own, ...sector }) => ({
      ...sector,
      scale: sector.heldAt ? scaleUnderLimits(own, sector.weight) : common,
    })),
  };
}

/** The least argument, up to `most`, at which a rising total reaches 1. By halving, to the last bit. */
function leastReaching(total: (argument: number) => number, most: number): number {
  // Where the limits allow exactly 1, rounding can leave the highest total a hair under it.
  const goal = Math.min(1, total(most));
  if (total(0) >= goal) return 0;
  let [low, high] = [0, most];
  for (let middle = high / 2; middle > low && middle < high; middle = low + (high - low) / 2) {
    if (total(middle) >= goal) high = middle;
    else low = middle;
  }
  return high;
}
