import { counted } from '@plumbline/refusal';
import { scaleUnderLimits, WEIGHT_TOLERANCE, weightAt } from '../core/capping';
import type { DayContext } from '../core/context';
import type { Target } from '../core/index-changes';
import { commonSpelling, describeName } from '../vocabularies/names';
import { valueOf } from './bond-holding';
import type { Parameters } from './parameters';
import type { Member } from './review';
import { vocabulariesOf } from './vocabularies';

/** Weights by dirty market value, with each issuer capped. Too few issuers for the limit weigh equally. */
export function cappedWeights(today: DayContext<Parameters>, members: readonly Member[]): Target[] {
  const { trace } = today;
  const limit = today.parameters.issuerLimit;
  const nameOf = commonSpelling(
    members.map(({ issuer }) => issuer),
    vocabulariesOf(today).issuerKey,
  );
  const values = new Map<string, number>();
  for (const { issuer, outstanding } of members)
    values.set(nameOf(issuer), (values.get(nameOf(issuer)) ?? 0) + valueOf(outstanding));
  const areTooFew = values.size > 0 && values.size * limit < 1 - WEIGHT_TOLERANCE;
  if (areTooFew)
    trace.flag(
      'equal weights',
      `${counted(values.size, 'issuer')} cannot keep to a limit of ${limit}, so each has the same weight.`,
    );
  const scale = scaleUnderLimits(
    [...values.values()].map((size) => ({ size, limit })),
    1,
  );

  return members.map(({ issuer, outstanding }) => {
    const { id, face, clean, accrued } = outstanding;
    const size = values.get(nameOf(issuer)) ?? 0;
    const issuerWeight = areTooFew ? 1 / values.size : weightAt(scale, { size, limit });
    const weight = (issuerWeight * valueOf(outstanding)) / size;
    if (trace.focus?.id === id) {
      const setBy = areTooFew
        ? 'equal weights for too few issuers'
        : issuerWeight === limit
          ? 'the issuer limit'
          : 'market value';
      trace.rule(
        id,
        'Market value',
        undefined,
        () => `${face} × (${clean} + ${accrued}) / 100 = ${valueOf(outstanding)}`,
      );
      trace.rule(
        id,
        'Issuer',
        undefined,
        () =>
          `${describeName(issuer, nameOf(issuer))} has bonds worth ${size} in this year, and weighs ${issuerWeight}`,
      );
      trace.rule(
        id,
        'Target weight',
        undefined,
        () => `${issuerWeight} × ${valueOf(outstanding)} / ${size} = ${weight}, set by ${setBy}`,
      );
    }
    return { id, weight };
  });
}
