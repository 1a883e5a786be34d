import { z } from 'zod';
import * as field from '../core/fields';
import { ONE_UPDATE_A_MONTH, updateMonths } from '../divisor/key-dates';
import { returnTickers } from '../divisor/return-types';

export const parameters = z
  .strictObject({
    tickers: returnTickers,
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
    ...updateMonths,
    withholdingTax: field.fraction,
    taxSpecialDividends: z.boolean().optional(),
  })
  .check(ONE_UPDATE_A_MONTH);

export type Parameters = z.output<typeof parameters>;
