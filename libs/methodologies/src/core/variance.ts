import type { Trace } from './trace';

export const TRADING_DAYS_PER_YEAR = 252;

export interface VarianceUpdate {
  /** The variance's symbol, without its day: `LT` gives `LT(t-1)` and `LT(t)`. */
  readonly symbol: string;
  readonly label: string;
  readonly previous: number;
  readonly decay: number;
  /** The symbol under which the day's return is in the trace. */
  readonly returnSymbol: string;
  readonly dailyReturn: number;
}

/** One day of an exponentially weighted, annualised variance. */
export function updateVariance(trace: Trace, update: VarianceUpdate): number {
  const { symbol, label, returnSymbol, dailyReturn } = update;
  const decay = trace.parameter(`λ${symbol}`, `Decay of the ${label}`, update.decay);
  const previous = trace.previous(`${symbol}(t-1)`, `Previous ${label}`, update.previous);
  return trace.step(
    `${symbol}(t)`,
    `New ${label}`,
    `{λ${symbol}} × {${symbol}(t-1)} + (1 − {λ${symbol}}) × 252 × {${returnSymbol}}^2`,
    decay * previous + (1 - decay) * TRADING_DAYS_PER_YEAR * dailyReturn ** 2,
  );
}

/** A slow and a fast variance of one return. The volatility is the root of the larger. */
export interface VariancePair {
  readonly long: number;
  readonly short: number;
}

export function initialVariances(trace: Trace, variance: number): VariancePair {
  return {
    long: trace.parameter('LT(t)', 'Initial long-term variance', variance),
    short: trace.parameter('ST(t)', 'Initial short-term variance', variance),
  };
}

export function updateVariances(
  trace: Trace,
  previous: VariancePair,
  { longDecay, shortDecay }: { readonly longDecay: number; readonly shortDecay: number },
  move: Pick<VarianceUpdate, 'returnSymbol' | 'dailyReturn'>,
): VariancePair {
  const long = { symbol: 'LT', label: 'long-term variance', previous: previous.long, decay: longDecay };
  const short = { symbol: 'ST', label: 'short-term variance', previous: previous.short, decay: shortDecay };
  return { long: updateVariance(trace, { ...long, ...move }), short: updateVariance(trace, { ...short, ...move }) };
}

export function volatilityOf(trace: Trace, { long, short }: VariancePair): number {
  return trace.step('Vol(t)', 'Volatility', 'sqrt(max({LT(t)}, {ST(t)}))', Math.sqrt(Math.max(long, short)));
}

/** The variance of the index's own return, from the levels `I(t)` and `I(t-1)` in the trace. */
export function updateIndexVariance(trace: Trace, previous: number, decay: number, growth: number): number {
  const dailyReturn = trace.step('R(t)', "The index's return", '{I(t)} / {I(t-1)} − 1', growth - 1);
  const label = 'index variance';
  return updateVariance(trace, { symbol: 'IV', label, previous, decay, returnSymbol: 'R(t)', dailyReturn });
}

/** The volatility adjustment factor of the previous day. It is unbounded if the index has not moved. */
export function adjustmentFactor(trace: Trace, target: number, indexVariance: number): number {
  if (indexVariance === 0) return Infinity;
  trace.previous('IV(t-1)', 'Previous index variance', indexVariance);
  const factor = target / Math.sqrt(indexVariance);
  return trace.step('VAF(t-1)', 'Volatility adjustment factor', '{Target} / sqrt({IV(t-1)})', factor);
}

/** `Target / Vol(t) × VAF(t-1)` under a cap. With no volatility to divide by, the cap is what is asked for. */
export function cappedTargetWeight(
  trace: Trace,
  { target, volatility, factor, cap }: Readonly<Record<'target' | 'volatility' | 'factor' | 'cap', number>>,
  symbol: string,
): number {
  trace.parameter('Cap', 'Maximum weight', cap);
  if (volatility === 0 || factor === Infinity) {
    trace.limit('Maximum weight', cap, true);
    return trace.step(symbol, 'Target weight, as zero volatility asks for the maximum', '{Cap}', cap);
  }
  const formula = '{Target} / {Vol(t)} × {VAF(t-1)}';
  const wanted = trace.step('Wanted(t)', 'Weight before any limit', formula, (target / volatility) * factor);
  trace.limit('Maximum weight', cap, wanted > cap);
  return trace.step(symbol, 'Target weight', 'min({Wanted(t)}, {Cap})', Math.min(wanted, cap));
}
