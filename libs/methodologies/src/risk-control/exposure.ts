import type { Decimal } from 'decimal.js';
import { Exact } from '../core/rounding';
import type { Trace } from '../core/trace';
import type { Parameters } from './parameters';
import { type Close, combinedVolatility } from './volatility';

/** The first exposure ratio, of the index day before the base date: it has the cap and floor, but no daily limit. */
export function firstExposureRatio(trace: Trace, parameters: Parameters, closes: readonly Close[]): Decimal {
  const { minExposure, maxExposure } = parameters;
  const initial = initialExposureRatio(trace, parameters, closes, 't-1');
  trace.limit('Maximum exposure, on the day before', maxExposure, initial.gt(maxExposure));
  trace.limit('Minimum exposure, on the day before', minExposure, initial.lt(minExposure));
  const ratio = initial.clamp(minExposure, maxExposure);
  return trace.step('ER(t-1)', 'First exposure ratio', 'min({Cap}, max({IER(t-1)}, {Floor}))', ratio);
}

/** The exposure ratio of day t. The one before it is in the trace as `ER(t-1)`. */
export function exposureRatio(
  trace: Trace,
  parameters: Parameters,
  closes: readonly Close[],
  before: Decimal,
): Decimal {
  const { minExposure, maxExposure } = parameters;
  const initial = initialExposureRatio(trace, parameters, closes, 't');
  const dailyLimit = trace.parameter('Limit', 'Maximum exposure change', parameters.maxExposureChange);
  const highest = before.plus(dailyLimit);
  const lowest = before.minus(dailyLimit);
  const ratio = Exact.min(highest, maxExposure, Exact.max(initial, lowest, minExposure));

  const binds = (limit: Decimal.Value): boolean => !ratio.eq(initial) && ratio.eq(limit);
  trace.limit('Maximum exposure', maxExposure, binds(maxExposure));
  trace.limit('Minimum exposure', minExposure, binds(minExposure));
  trace.limit('Daily limit, upward', highest, binds(highest));
  trace.limit('Daily limit, downward', lowest, binds(lowest));
  return trace.step(
    'ER(t)',
    "Exposure ratio, which sets the next index day's units",
    'min({ER(t-1)} + {Limit}, {Cap}, max({IER(t)}, {ER(t-1)} − {Limit}, {Floor}))',
    ratio,
  );
}

function initialExposureRatio(trace: Trace, parameters: Parameters, closes: readonly Close[], t: string): Decimal {
  const target = trace.parameter('TR', 'Target volatility', parameters.targetVolatility);
  const step = trace.parameter('Step', 'Exposure step', parameters.exposureStep);
  const cap = trace.parameter('Cap', 'Maximum exposure', parameters.maxExposure);
  trace.parameter('Floor', 'Minimum exposure', parameters.minExposure);

  const volatility = combinedVolatility(trace, parameters, closes, t);
  const label = 'Initial exposure ratio';
  if (volatility === 0) {
    return trace.step(`IER(${t})`, `${label}, as zero volatility asks for the maximum`, '{Cap}', new Exact(cap));
  }
  const ratio = new Exact(target).div(volatility).toNearest(step);
  return trace.step(`IER(${t})`, label, `round({TR} / {Vol(${t})} / {Step}, 0) × {Step}`, ratio);
}
