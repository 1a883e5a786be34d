import { toDay } from '@plumbline/calendar';
import { CASH, dailySeriesOf, type HoldingsOverride, methodologyOf } from '@plumbline/methodologies';
import { invalid, quoted } from '@plumbline/refusal';
import { requireIndexDay } from './checks';
import { type Comparison, TO_LAST_CLOSE, type ValidationContext } from './proposal-kind';

/** Room for weights that were rounded to ten places. */
const SUM_TOLERANCE = 1e-6;

export const HOLDINGS_COMPARISON: Comparison<unknown> = {
  ...TO_LAST_CLOSE,
  weightsAt: 'own-date',
  weightsAhead: 'as-if-at-last-close',
};

/** Refuses a change of holdings that the index cannot take. */
export function validateHoldingsOverride(
  { kind, date, targets }: HoldingsOverride & { readonly date: string },
  { resolved }: ValidationContext,
): void {
  requireIndexDay(resolved, date);
  const { definition, context, inputs } = resolved.on(toDay(date));
  const { overrides, constituents } = methodologyOf(definition);
  const kinds = overrides.holdings?.kinds ?? [];
  if (!kinds.includes(kind))
    throw invalid(`an index of the methodology ${definition.methodology} takes no proposal of the kind ${kind}`);
  if (targets.length === 0 || new Set(targets.map(({ id }) => id)).size < targets.length)
    throw invalid('name each security once, and at least one');

  const weights = targets.flatMap(({ weight }) => weight ?? []);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (kind === 'weights' && weights.length < targets.length) throw invalid('each security needs its weight');
  if (kind === 'include' && weights.length > 0 && !kinds.includes('weights'))
    throw invalid('each member has one share, so it takes no weight');

  if (!constituents) {
    const [held = ''] = inputs.prices;
    const exposure = targets.find(({ id }) => id === held)?.weight ?? -1;
    if (exposure < 0 || exposure > 10 || targets.some(({ id }) => id !== held && id !== CASH))
      throw invalid(`give ${held} a weight from 0 to 10; ${CASH} is the rest`);
    if (targets.length > 1) requireSumOfOne(total);
    return;
  }
  const read = new Set(dailySeriesOf(inputs));
  const unknown = targets.find(({ id }) => !read.has(id) && !constituents.canHold(context.facts, id));
  if (unknown) throw invalid(`${quoted(unknown.id)} is an unknown security`);
  if (kind === 'exclude') return;
  if (weights.some((weight) => weight < 0)) throw invalid('a weight cannot be negative');
  if (kind === 'include' && total >= 1) throw invalid('the new securities must weigh less than 1 together');
  if (kind === 'weights') requireSumOfOne(total);
}

function requireSumOfOne(total: number): void {
  if (Math.abs(total - 1) > SUM_TOLERANCE) throw invalid(`the weights sum to ${total}, and must sum to 1`);
}
