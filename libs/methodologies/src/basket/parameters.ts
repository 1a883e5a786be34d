import { compareText } from '@plumbline/refusal';
import { z } from 'zod';
import * as field from '../core/fields';
import type { Target } from '../core/index-changes';
import { CASH } from '../core/results';

const resetDays = z.strictObject({
  months: field.distinct(field.month).min(1),
  daysBeforeMonthEnd: z.int().min(0).max(22),
});

export const parameters = z.strictObject({
  weights: z
    .record(field.series, field.exposure)
    .refine((weights) => Object.values(weights).some((weight) => weight !== 0), 'must give some series a weight')
    .refine((weights) => !Object.hasOwn(weights, CASH), `must not name ${CASH}, which is what the weights leave`),
  average: z.enum(['arithmetic', 'geometric']).optional(),
  resets: z.union([z.literal('daily'), resetDays]).optional(),
});

export type Parameters = z.output<typeof parameters>;

/** By id, so that a sum does not depend on the order in which a file names them. */
export function targetsOf({ weights }: Parameters): Target[] {
  return Object.entries(weights)
    .map(([id, weight]) => ({ id, weight }))
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => compareText(a.id, b.id));
}

/** A geometric average has the same weights every day, whatever `resets` says. */
export function resetsDaily({ average, resets }: Partial<Parameters>): boolean {
  return average === 'geometric' || resets === 'daily';
}
