import { parseTimeOfDay } from '@plumbline/calendar';
import { z } from 'zod';
import * as field from '../core/fields';

const window = z
  .tuple([field.timeOfDay, field.timeOfDay])
  .refine(
    ([start, end]) => (parseTimeOfDay(start) ?? 0) < (parseTimeOfDay(end) ?? Infinity),
    'must end after it starts',
  );

export const parameters = z.strictObject({
  underlying: field.series,
  rate: field.series,
  targetVolatility: field.volatility,
  maxWeight: field.leverage,
  longDecay: field.decay,
  shortDecay: field.decay,
  vafDecay: field.decay,
  returnScale: z.number().positive().max(10),
  initialVariance: z.number().min(0).max(4),
  timeZone: field.timeZone,
  window,
  earlyCloseWindow: window,
  emptyWindow: z.enum(['stop', 'wait', 'use-close']),
  twap: z.enum(['mean', 'time-weighted']).optional(),
});

export type Parameters = z.output<typeof parameters>;
