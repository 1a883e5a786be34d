import { type Day, isoDate } from '@plumbline/calendar';
import type { Recorded } from '../core/recorded';
import type { Trace } from '../core/trace';
import { TRADING_DAYS_PER_YEAR } from '../core/variance';
import type { Parameters } from './parameters';

/** The component's price on one open day, to four places. */
export interface Close extends Recorded {
  readonly day: Day;
  readonly price: number;
  /** Earlier than `day` when the price is carried. */
  readonly pricedOn: Day;
}

type Window = Parameters['windows'][number];

/** The longest window's returns need one close more than their number. */
export function closesNeeded({ windows }: Parameters): number {
  return Math.max(...windows.map(({ length }) => length)) + 1;
}

/** The lower (or higher) of the windows' volatilities. `closes` are newest first; `t` names their day in the trace. */
export function combinedVolatility(trace: Trace, parameters: Parameters, closes: readonly Close[], t: string): number {
  const { windows, combine } = parameters;
  const logReturns = closes.slice(0, -1).map(({ price }, k) => Math.log(price / (closes[k + 1]?.price ?? NaN)));
  trace.table(
    `Closes behind the volatility on day ${t}, with r = ln(P / the P below it)`,
    ['k', 'day', 'P', 'price date', 'position', 'r'],
    () =>
      closes.map((close, k) => [
        k,
        isoDate(close.day),
        close.price,
        isoDate(close.pricedOn),
        close.position,
        logReturns[k],
      ]),
  );
  const symbols = windows.map((_, n) => `EWVol${n + 1}(${t})`);
  const volatilities = windows.map((window, n) => weightedVolatility(trace, window, logReturns, symbols[n] ?? ''));
  const formula = `${combine}(${symbols.map((symbol) => `{${symbol}}`).join(', ')})`;
  return trace.step(`Vol(${t})`, 'Volatility', formula, Math[combine](...volatilities));
}

/** The rulebook's EWVol: exponentially weighted, about a mean of zero, with the correction for unequal weights. */
function weightedVolatility(trace: Trace, window: Window, logReturns: readonly number[], symbol: string): number {
  const { halfLife, length } = window;
  let weights = 0;
  let squaredWeights = 0;
  let weightedSquares = 0;
  for (const [k, logReturn] of logReturns.slice(0, length).entries()) {
    const weight = 0.5 ** (k / halfLife);
    weights += weight;
    squaredWeights += weight ** 2;
    weightedSquares += weight * logReturn ** 2;
  }
  const terms = `over k = 0 to ${length - 1}, with w = 0.5^(k / ${halfLife})`;
  trace.step('A', 'Sum of the weights', `Σ w ${terms}`, weights);
  trace.step('B', 'Sum of the squared weights', `Σ w^2 ${terms}`, squaredWeights);
  trace.step('C', 'Sum of the weighted squared returns', `Σ w × r^2 ${terms}`, weightedSquares);
  return trace.step(
    symbol,
    `Volatility with a half-life of ${halfLife} days`,
    'sqrt(252 × {A} / ({A}^2 − {B}) × {C})',
    Math.sqrt(((TRADING_DAYS_PER_YEAR * weights) / (weights ** 2 - squaredWeights)) * weightedSquares),
  );
}
