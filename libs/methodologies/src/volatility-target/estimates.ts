import { type Day, isoDate } from '@plumbline/calendar';
import type { DayContext } from '../core/context';
import type { Reading } from '../core/facts';
import { IndexStopped } from '../core/index-stopped';
import { readRate } from '../core/readings';
import { hasCorrection } from '../core/revisions';
import { adjustmentFactor, initialVariances, updateVariances, type VariancePair, volatilityOf } from '../core/variance';
import type { RateKind } from '../core/watch';
import { corrections } from './corrections';
import type { Parameters } from './parameters';

// The rulebook defines neither of its two estimates, so each is supplied as a series or comes from a declared stand-in.

const VOLATILITY_STAND_IN = 'The volatility estimate is a declared stand-in: the rulebook defines none.';
const FACTOR_STAND_IN = 'The volatility adjustment factor is a declared stand-in: the rulebook defines none.';

export function standInsOf({ volatility, vaf }: Parameters): string[] {
  return [...('series' in volatility ? [] : [VOLATILITY_STAND_IN]), ...('series' in vaf ? [] : [FACTOR_STAND_IN])];
}

export interface VolatilityEstimate {
  readonly value: number;
  readonly supplied?: Reading;
  readonly variances?: VariancePair;
}

export interface FactorEstimate {
  readonly value: number;
  readonly supplied?: Reading;
}

/** The volatility of day t. `before` is absent on the base date; the day's return is in the trace as `r(t)`. */
export function estimateVolatility(
  today: DayContext<Parameters>,
  before?: { readonly estimate: VolatilityEstimate; readonly dailyReturn: number },
): VolatilityEstimate {
  const { trace, parameters } = today;
  const { volatility: source, targetVolatility } = parameters;
  if ('series' in source) {
    const supplied = readEstimate(today, source.series, before?.estimate.supplied, today.day, 'volatility');
    const percent = trace.input('Supplied(t)', 'Supplied volatility, in percent', supplied);
    return { supplied, value: trace.step('Vol(t)', 'Volatility', '{Supplied(t)} / 100', percent / 100) };
  }
  noteStandIn(today, VOLATILITY_STAND_IN);
  const variances = before?.estimate.variances
    ? updateVariances(trace, before.estimate.variances, source, { returnSymbol: 'r(t)', ...before })
    : initialVariances(trace, targetVolatility ** 2);
  return { variances, value: volatilityOf(trace, variances) };
}

/** The volatility adjustment factor of the previous index day. */
export function estimateFactor(
  today: DayContext<Parameters>,
  before: { readonly day: Day; readonly indexVariance: number; readonly supplied?: Reading },
): FactorEstimate {
  const { trace, parameters } = today;
  if ('series' in parameters.vaf) {
    const supplied = readEstimate(today, parameters.vaf.series, before.supplied, before.day, 'factor');
    return { supplied, value: trace.input('VAF(t-1)', 'Supplied volatility adjustment factor', supplied) };
  }
  noteStandIn(today, FACTOR_STAND_IN);
  return { value: adjustmentFactor(trace, parameters.targetVolatility, before.indexVariance) };
}

function noteStandIn({ definition, trace }: DayContext, sentence: string): void {
  if (hasCorrection(definition, corrections.flagsStandIns)) trace.flag('stand-in', sentence);
  trace.note(sentence);
}

function readEstimate(today: DayContext, series: string, held: Reading | undefined, day: Day, kind: RateKind): Reading {
  const reading = readRate(today, series, held, day, kind);
  if (reading.value < 0) {
    throw new IndexStopped(`${series} is ${reading.value} on ${isoDate(reading.day)}, and cannot be negative`);
  }
  return reading;
}
