import { CASH, type HoldingsOverride, type IndexContext, type Inputs, methodologyOf } from '@plumbline/methodologies';
import { quoted, Refusal } from '@plumbline/refusal';

/** Room for weights that were rounded to ten places. */
const SUM_TOLERANCE = 1e-6;

/** Refuses a change of holdings that the index cannot take. */
export function validateHoldingsOverride(
  { kind, targets }: HoldingsOverride,
  { definition, facts }: IndexContext,
  { prices, rates = [] }: Inputs,
): void {
  const refuse = (reason: string): never => {
    throw new Refusal('invalid', reason);
  };
  const { holdingsKinds, reference, isFamily } = methodologyOf(definition);
  if (!holdingsKinds.includes(kind))
    refuse(`an index of the methodology ${definition.methodology} takes no proposal of the kind ${kind}`);
  if (targets.length === 0 || new Set(targets.map(({ id }) => id)).size < targets.length)
    refuse('name each security once, and at least one');

  const weights = targets.flatMap(({ weight }) => weight ?? []);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (kind === 'weights' && weights.length < targets.length) refuse('each security needs its weight');
  if (kind === 'include' && weights.length > 0 && !holdingsKinds.includes('weights'))
    refuse('each member has one share, so it takes no weight');

  if (!reference) {
    const [held = ''] = prices;
    const exposure = targets.find(({ id }) => id === held)?.weight ?? -1;
    if (exposure < 0 || exposure > 10 || targets.some(({ id }) => id !== held && id !== CASH))
      refuse(`give ${held} a weight from 0 to 10; ${CASH} is the rest`);
    if (targets.length > 1 && Math.abs(total - 1) > SUM_TOLERANCE)
      refuse(`the weights sum to ${total}, and must sum to 1`);
    return;
  }
  // A price-weighted index takes any priced security, with or without reference data. The preview finds one with no price.
  const isKnown = (id: string): boolean =>
    (isFamily ? id === CASH || facts.bonds.of(id).length > 0 : facts.equities.of(id).length > 0) ||
    prices.includes(id) ||
    rates.includes(id) ||
    !holdingsKinds.includes('weights');
  const unknown = targets.find(({ id }) => !isKnown(id));
  if (unknown) refuse(`${quoted(unknown.id)} is an unknown security`);
  if (kind === 'exclude') return;
  if (weights.some((weight) => weight < 0)) refuse('a weight cannot be negative');
  if (kind === 'include' && total >= 1) refuse('the new securities must weigh less than 1 together');
  if (kind === 'weights' && Math.abs(total - 1) > SUM_TOLERANCE)
    refuse(`the weights sum to ${total}, and must sum to 1`);
}
