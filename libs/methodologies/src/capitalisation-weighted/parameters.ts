import { z } from 'zod';
import type { IndexContext } from '../core/context';
import type { Definition } from '../core/definition';
import * as field from '../core/fields';
import { ONE_UPDATE_A_MONTH, type UpdateMonths, updateMonths } from '../divisor/key-dates';
import { type ReturnTickers, returnTickers } from '../divisor/return-types';

export const parameters = z
  .strictObject({
    weighting: z.enum(['market-value', 'equal']),
    updates: z.union([z.literal('continuous'), z.strictObject(updateMonths).check(ONE_UPDATE_A_MONTH)]),
    maxWeight: field.fraction.positive().optional(),
    countries: field.distinct(field.country).min(1).optional(),
    otherCountries: field.distinct(field.country).optional(),
    sizes: field.distinct(field.tag).min(1).optional(),
    otherSizes: field.distinct(field.tag).optional(),
    sectors: field.distinct(field.text(100)).min(1).optional(),
    tickers: returnTickers.optional(),
    withholdingTax: field.fraction.optional(),
    taxSpecialDividends: z.boolean().optional(),
  })
  .refine(({ updates, maxWeight }) => updates !== 'continuous' || maxWeight === undefined, {
    path: ['maxWeight'],
    error: 'is applied at a rebalance, so it needs updates with rebalanceMonths',
  })
  .refine(({ countries, otherCountries }) => countries ?? !otherCountries, {
    path: ['otherCountries'],
    error: 'leaves nothing out without countries',
  })
  .refine(({ sizes, otherSizes }) => sizes ?? !otherSizes, {
    path: ['otherSizes'],
    error: 'leaves nothing out without sizes',
  });

export type Parameters = z.output<typeof parameters>;

const NO_MONTHS: UpdateMonths = { rebalanceMonths: [], maintenanceMonths: [] };

export function tickersIn({ id, parameters: { tickers } }: Definition<Parameters>): ReturnTickers {
  return tickers ?? { price: id };
}

export function isContinuous({ parameters: { updates } }: { readonly parameters: Parameters }): boolean {
  return updates === 'continuous';
}

/** The index as its key dates see it. */
export function withMonths<Context extends IndexContext<Parameters>>(
  context: Context,
): Omit<Context, 'parameters' | 'definition'> & IndexContext<UpdateMonths> {
  const { updates } = context.parameters;
  const months = updates === 'continuous' ? NO_MONTHS : updates;
  return { ...context, parameters: months, definition: { ...context.definition, parameters: months } };
}
