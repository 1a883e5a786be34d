import { z } from 'zod';
import * as field from '../core/fields';

const supplied = z.strictObject({ series: field.series });

export const parameters = z.strictObject({
  underlying: field.series,
  funding: field.series,
  rate: field.series,
  targetVolatility: field.volatility,
  maxLeverage: field.leverage,
  maxIncrease: field.leverage,
  maxDecrease: field.leverage,
  tradingCost: field.fraction,
  fee: field.fraction,
  rateShare: field.fraction,
  volatility: z.union([z.strictObject({ longDecay: field.decay, shortDecay: field.decay }), supplied]),
  vaf: z.union([z.strictObject({ decay: field.decay }), supplied]),
});

export type Parameters = z.output<typeof parameters>;
