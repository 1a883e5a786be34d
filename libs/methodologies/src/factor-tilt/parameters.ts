import { z } from 'zod';
import * as field from '../core/fields';

export const parameters = z
  .strictObject({
    tickers: z
      .strictObject({ price: field.ticker, total: field.ticker.optional(), net: field.ticker.optional() })
      .refine((tickers) => new Set(Object.values(tickers)).size === Object.keys(tickers).length, 'must all differ'),
    countries: field.distinct(field.country).min(1),
    otherCountries: field.distinct(field.country).optional(),
    sizes: field.distinct(field.tag).min(1),
    otherSizes: field.distinct(field.tag).optional(),
    lookbackMonths: z.int().min(2).max(240),
    scoreLimit: z.number().positive().max(10),
    transform: z.enum(['z-squared', 'two-to-the-z']),
    selectTop: field.fraction.positive(),
    maxWeight: field.fraction.positive(),
    sectorBand: field.fraction,
    rebalanceMonths: field.distinct(field.month),
    maintenanceMonths: field.distinct(field.month),
    withholdingTax: field.fraction,
    taxSpecialDividends: z.boolean().optional(),
  })
  .refine(
    ({ rebalanceMonths, maintenanceMonths }) => !maintenanceMonths.some((month) => rebalanceMonths.includes(month)),
    {
      path: ['maintenanceMonths'],
      error: 'must not share a month with rebalanceMonths',
    },
  );

export type Parameters = z.output<typeof parameters>;
