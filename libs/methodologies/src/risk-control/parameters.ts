import { z } from 'zod';
import * as field from '../core/fields';

export const parameters = z
  .strictObject({
    component: field.series,
    targetVolatility: field.volatility,
    windows: z
      .array(z.strictObject({ halfLife: z.number().min(0.1).max(2520), length: z.int().min(2).max(2520) }))
      .min(1)
      .max(8),
    combine: z.enum(['min', 'max']),
    exposureStep: field.fraction.positive(),
    minExposure: z.number().min(0),
    maxExposure: field.leverage,
    maxExposureChange: field.leverage,
    tradingCost: field.fraction,
    financingRate: field.signedFraction,
    decrementRate: field.fraction,
  })
  .refine(({ minExposure, maxExposure }) => minExposure <= maxExposure, {
    path: ['minExposure'],
    error: 'must not be above maxExposure',
  });

export type Parameters = z.output<typeof parameters>;
