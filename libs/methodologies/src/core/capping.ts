export interface Cappable {
  /** What the weight is proportional to. */
  readonly size: number;
  readonly limit: number;
}

/** Sums of weights are compared with this much room for rounding. */
export const WEIGHT_TOLERANCE = 1e-12;

export function sum(values: readonly number[]): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/**
 * The `k` at which the weights `min(limit, k × size)` add up to `total`: the excess over a limit goes pro rata to the
 * others, until all hold. Infinite if the limits allow no more than `total`.
 */
export function scaleUnderLimits(items: readonly Cappable[], total: number): number {
  let free = items.filter(({ size }) => size > 0);
  let left = total;
  while (free.length > 0) {
    const scale = left / sum(free.map(({ size }) => size));
    const over = free.filter(({ size, limit }) => scale * size > limit);
    if (over.length === 0) return scale;
    left -= sum(over.map(({ limit }) => limit));
    free = free.filter(({ size, limit }) => scale * size <= limit);
  }
  return Infinity;
}

export function weightAt(scale: number, { size, limit }: Cappable): number {
  return size > 0 ? Math.min(limit, scale * size) : 0;
}
