import { z } from 'zod';
import * as field from '../core/fields';

const target = z.strictObject({
  targetVolatility: field.volatility,
  max: field.leverage,
  windows: field.distinct(z.int().min(1).max(2520)).min(1).max(8),
  lag: z.int().min(0).max(252),
});

const cash = z.strictObject({
  rate: field.series,
  daysInYear: field.daysInYear,
  spread: field.signedFraction.optional(),
  lag: z.int().min(0).max(30).optional(),
  weight: z.number().min(-11).max(11).optional(),
});

export const parameters = z.strictObject({
  underlying: field.series,
  exposure: z.union([field.exposure, target]),
  cash: cash.optional(),
});

export type Parameters = z.output<typeof parameters>;
export type VolatilityTarget = z.output<typeof target>;
export type Cash = z.output<typeof cash>;
