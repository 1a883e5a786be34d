import { isoDate } from '@plumbline/calendar';
import { compareText, counted } from '@plumbline/refusal';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import type { ReturnWindow } from './monthly-returns';
import type { Parameters } from './parameters';
import type { Candidate } from './universe';

export interface Scored extends Candidate {
  /** The rulebook's Transformed Factor Score. */
  readonly transformed: number;
}

/** The candidates that have a score, best first. */
export function rankByScore(
  today: DayContext<Parameters>,
  candidates: readonly Candidate[],
  windows: ReadonlyMap<string, ReturnWindow>,
): Scored[] {
  const { trace, parameters } = today;
  const { lookbackMonths, scoreLimit, transform } = parameters;
  const raw = candidates.flatMap((candidate) => {
    const returns = windows.get(candidate.id)?.returns;
    const deviation = returns ? sampleDeviation(returns) : 0;
    trace.rule(candidate.id, 'Raw factor score', deviation > 0, () => {
      if (!returns) return `It has no price from ${lookbackMonths} month ends back, so it has no score`;
      return deviation > 0 ? `F = 1 / ${deviation} = ${1 / deviation}` : 'Its returns never vary, so it has no score';
    });
    if (returns)
      trace.rule(
        candidate.id,
        'Monthly returns',
        undefined,
        () => `Oldest first: ${returns.map((each) => each.toFixed(8)).join(' ')}`,
      );
    return deviation > 0 ? [{ candidate, score: 1 / deviation }] : [];
  });
  if (raw.length < 2) {
    throw new IndexStopped(
      `too little history: on ${isoDate(today.day)}, ${counted(raw.length, 'security', 'securities')} of ${candidates.length} ` +
        `can be scored on ${lookbackMonths} monthly returns, and at least 2 are needed`,
    );
  }

  const scores = raw.map(({ score }) => score);
  const [mean, deviation] = [sum(scores) / scores.length, sampleDeviation(scores)];
  return raw
    .map(({ candidate, score }): Scored => {
      const z = deviation > 0 ? Math.min(Math.max((score - mean) / deviation, -scoreLimit), scoreLimit) : 0;
      const transformed = transform === 'z-squared' ? z ** 2 : 2 ** z;
      trace.rule(
        candidate.id,
        'Standardised score',
        undefined,
        () => `Z = (${score} − ${mean}) / ${deviation}, within ±${scoreLimit}, = ${z}`,
      );
      trace.rule(
        candidate.id,
        'Transformed score',
        undefined,
        () => `T = ${transform === 'z-squared' ? 'Z^2' : '2^Z'} = ${transformed}`,
      );
      return { ...candidate, transformed };
    })
    .sort((a, b) => b.transformed - a.transformed || b.capitalisation - a.capitalisation || compareText(a.id, b.id));
}

function sampleDeviation(values: readonly number[]): number {
  // Equal values have no deviation, though their mean may be a rounding error away from them.
  if (values.every((value) => value === values[0])) return 0;
  const mean = sum(values) / values.length;
  return Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
}
