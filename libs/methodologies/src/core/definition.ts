import { z } from 'zod';

export const governanceSchema = z.strictObject({
  quorum: z.int().min(1).max(100).default(2),
  rebalanceApproval: z.enum(['each', 'standing']).optional(),
  moveTolerance: z.number().positive().max(10).default(0.2),
  // These two have no default here: one would be stored, and an old book would then load as a changed definition.
  tolerances: z
    .strictObject({
      level: z.number().positive().max(10),
      fx: z.number().positive().max(10),
      tick: z.number().positive().max(10),
      exitPrice: z.number().positive().max(10),
      event: z.number().positive().max(10),
      ratePoints: z.number().positive().max(1000),
      volatilityMultiple: z.number().gt(1).max(1000),
      factorMultiple: z.number().gt(1).max(1000),
      staleCloses: z.int().min(2).max(100),
    })
    .partial()
    .optional(),
  fourEyes: z.boolean().optional(),
  reconciliation: z
    .strictObject({
      series: z.record(z.string(), z.string().min(1).max(100)),
      toleranceBp: z.number().min(0).max(10_000).optional(),
    })
    .optional(),
  restatement: z
    .strictObject({
      thresholdBp: z.number().min(0).max(10_000).default(0),
      windowDays: z.int().min(0).max(36_500).default(2),
    })
    .prefault({}),
  consultationDays: z.int().min(0).max(3650).default(30),
});

export type Governance = z.output<typeof governanceSchema> & { readonly rebalanceApproval: 'each' | 'standing' };

/** An index, or a family of them that shares one calculation. */
export interface Definition<Parameters = unknown> {
  readonly id: string;
  readonly name: string;
  /** By ticker, its Reuters Instrument Code. */
  readonly rics?: Readonly<Record<string, string>>;
  readonly methodology: string;
  /** Of the calculation. Read it with `revisionOf`. */
  readonly revision?: number;
  /** For a methodology that was released before it could stand on a ticker. Read it with `parentNamesOf`. */
  readonly readsTickers?: boolean;
  readonly currency: string;
  readonly calendar: string;
  readonly baseDate: string;
  readonly baseValue: number;
  readonly decimals: number;
  /** Levels are published as the nearest multiple of it. */
  readonly tick?: number;
  readonly carryForwardDays: number;
  readonly parameters: Parameters;
  readonly governance: Governance;
}

/** What is wrong with one field. `problem` completes a sentence that starts with the field's name. */
export interface DefinitionFault {
  readonly path: readonly (string | number)[];
  readonly problem: string;
}
