import { z } from 'zod';
import * as field from '../core/fields';

const rank = z.int().min(1).max(60);

export const parameters = z.strictObject({
  root: field.series,
  roll: z.union([
    z.strictObject({ daysBeforeExpiry: z.int().min(0).max(252) }),
    z
      .strictObject({ from: rank, to: rank })
      .refine(({ from, to }) => from < to, { path: ['to'], error: 'must be above from' }),
  ]),
});

export type Parameters = z.output<typeof parameters>;
