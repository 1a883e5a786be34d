import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { readPrice, startOfHistory } from '../core/readings';
import type { Trace } from '../core/trace';
import { adjustedClose } from '../core/underlying-events';
import { TRADING_DAYS_PER_YEAR } from '../core/variance';
import type { Parameters, VolatilityTarget } from './parameters';

/** How many daily returns the exposure is set from, those within its lag included. */
export function returnsNeeded({ exposure }: Parameters): number {
  return typeof exposure === 'number' ? 0 : Math.max(...exposure.windows) + exposure.lag;
}

/** The daily log returns up to this day's close, newest first, between consecutive open days. */
export function returnsFromHistory(today: DayContext<Parameters>, close: Reading): number[] {
  const { calendar, parameters } = today;
  const needed = returnsNeeded(parameters);
  if (needed === 0) return [];
  const returns: number[] = [];
  let day = startOfHistory(today, close.series, needed);
  let before = readPrice(today, close.series, undefined, day);
  while (day < today.day) {
    const next = calendar.next(day);
    const after = next < today.day ? readPrice(today, close.series, undefined, next) : close;
    returns.unshift(logReturn(after.value / adjustedClose(today, before, day, next).close.value));
    [day, before] = [next, after];
  }
  return returns;
}

/** A fall to zero has no logarithm, and leaves no underlying whose volatility could matter. */
export function logReturn(growth: number): number {
  return growth > 0 ? Math.log(growth) : 0;
}

/** k = min(max, target / volatility), for the next index day. */
export function targetedExposure(trace: Trace, target: VolatilityTarget, returns: readonly number[]): number {
  const { windows, lag } = target;
  trace.table(
    "The underlying's daily log returns, of which the windows use those after the lag",
    ['index days ago', 'r'],
    () => returns.map((each, ago) => [ago, each]).slice(lag),
  );
  const volatility = trace.step(
    'Vol(t)',
    'Volatility',
    `max(${windows.map((length) => `{Vol${length}}`).join(', ')})`,
    Math.max(...windows.map((length) => windowVolatility(trace, returns, lag, length))),
  );
  const wanted = trace.parameter('Target', 'Target volatility', target.targetVolatility) / volatility;
  const most = trace.parameter('Max', 'Maximum exposure', target.max);
  trace.limit('Maximum exposure', most, wanted > most);
  return volatility === 0
    ? trace.step('k(t)', 'Exposure from this close, as zero volatility asks for the maximum', '{Max}', most)
    : trace.step('k(t)', 'Exposure from this close', 'min({Max}, {Target} / {Vol(t)})', Math.min(most, wanted));
}

function windowVolatility(trace: Trace, returns: readonly number[], lag: number, length: number): number {
  let squares = 0;
  for (let ago = lag; ago < lag + length; ago++) squares += (returns[ago] ?? NaN) ** 2;
  const volatility = Math.sqrt((TRADING_DAYS_PER_YEAR * squares) / length);
  if (!trace.focus) return volatility;
  trace.step(`Squares${length}`, `Sum of ${length} squared returns`, 'Σ r^2', squares);
  return trace.step(
    `Vol${length}`,
    `Volatility of ${length} returns`,
    `sqrt(252 × {Squares${length}} / ${length})`,
    volatility,
  );
}
