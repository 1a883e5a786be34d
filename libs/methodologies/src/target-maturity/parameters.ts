import { type Day, isMonthEnd, monthEnd, toDay } from '@plumbline/calendar';
import { z } from 'zod';
import { LETTER_RATINGS, MOODYS_RATINGS } from '../bond/ratings';
import type { Definition, DefinitionFault } from '../core/definition';
import * as field from '../core/fields';

const maturity = z.strictObject({
  year: z.int().min(1900).max(2198),
  ticker: field.ticker,
  baseDate: field.date.optional(),
  yearEndBill: z.strictObject({ series: field.series, maturity: field.date }).optional(),
});

export const parameters = z
  .strictObject({
    maturities: z.array(maturity).min(1).max(100),
    countries: field.distinct(field.country).min(1),
    otherCountries: field.distinct(field.country).optional(),
    minRating: z.enum([...new Set([...LETTER_RATINGS, ...MOODYS_RATINGS])]),
    minFace: z.number().min(0),
    minFaceToStay: z.number().min(0),
    excludedFeatures: field.distinct(field.tag),
    otherFeatures: field.distinct(field.tag).optional(),
    parCallMonths: z.int().min(0).max(1200),
    issuerLimit: field.fraction.positive(),
    reconstitutionMonths: field.distinct(field.month),
    exclusionRebalances: z.int().min(0).max(120),
    billRate: field.series,
  })
  .refine(({ minFace, minFaceToStay }) => minFaceToStay <= minFace, {
    path: ['minFaceToStay'],
    error: 'must not be above minFace',
  });

export type Parameters = z.output<typeof parameters>;

/** One index of the family. */
export type Maturity = z.output<typeof maturity>;

export function faultIn({
  baseDate: familyBaseDate,
  parameters: { maturities },
}: Definition<Parameters>): DefinitionFault | undefined {
  if (!isMonthEnd(toDay(familyBaseDate))) return { path: ['baseDate'], problem: 'must be the last day of a month' };
  for (const [at, { year, ticker, baseDate = familyBaseDate, yearEndBill }] of maturities.entries()) {
    const fault = (key: string, problem: string): DefinitionFault => ({
      path: ['parameters', 'maturities', at, key],
      problem,
    });
    if (maturities.findIndex((other) => other.year === year) < at) return fault('year', `repeats ${year}`);
    if (maturities.findIndex((other) => other.ticker === ticker) < at) return fault('ticker', `repeats ${ticker}`);
    if (!isMonthEnd(toDay(baseDate)) || baseDate < familyBaseDate) {
      return fault('baseDate', "must be the last day of a month, and not before the family's");
    }
    if (baseDate >= `${year}-12-01`) return fault('year', `must end after its base date, ${baseDate}`);
    if (yearEndBill && yearEndBill.maturity < `${year}-12-31`)
      return fault('yearEndBill', `must not mature before the end of ${year}`);
  }
  return undefined;
}

/** A year that joins needs a rebalance of its own to start with, and one that has started keeps its place. */
export function faultInAmendment(
  { baseDate, parameters: { maturities } }: Definition<Parameters>,
  before: Definition<Parameters>,
  after: Day,
): DefinitionFault | undefined {
  for (const [at, { year, ticker, baseDate: start = baseDate }] of maturities.entries()) {
    const old = before.parameters.maturities.find((each) => each.ticker === ticker);
    const path = ['parameters', 'maturities', at];
    if (old && (old.year !== year || (old.baseDate ?? baseDate) !== start))
      return { path, problem: `must keep the year and base date of ${ticker}` };
    if (!old && monthEnd(toDay(start), -1) < after)
      return { path, problem: 'needs a baseDate in a month that starts after the change' };
  }
  return undefined;
}
