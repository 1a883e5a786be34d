import type { Attribution, Terms } from '@plumbline/engine';
import type { ProposalTerms } from '@plumbline/governance/plain';
import { type Definition, governanceSchema, type HoldingsOverride } from '@plumbline/methodologies';
import { z } from 'zod';
import { count, date, decimal, object, position, positions, record, type Shape, text, ticker } from './fields';

/** It is open, as a methodology may bring fields of its own. */
export const definition = z
  .looseObject({
    id: text("The index's id"),
    name: text('Its name'),
    methodology: text('The name of its methodology'),
    revision: position("The edition of the methodology's formulas. If absent, 1").optional(),
    readsTickers: z.boolean().optional().describe("Whether an input may be another index's ticker"),
    rics: z.record(z.string(), z.string()).optional().describe('By ticker, its Reuters Instrument Code'),
    currency: text('The currency of its levels'),
    calendar: text('The calendar of its index days'),
    baseDate: date('The day of its first level'),
    baseValue: z.number().describe('Its first level'),
    decimals: count('The decimal places of a level'),
    tick: z.number().optional().describe('Levels are published as the nearest multiple of it'),
    carryForwardDays: count('For how many index days a missing price is carried forward'),
    parameters: z.record(z.string(), z.unknown()).describe("As the methodology's page of the manual lists them"),
    governance: governanceSchema.describe('The quorum, tolerances and restatement policy'),
  })
  .meta({ id: 'Definition', description: "An index's definition" }) as unknown as z.ZodType<Definition>;

const override = {
  date: date('It applies after the close of this day'),
  ticker,
  targets: z
    .array(
      object<HoldingsOverride['targets'][number]>({
        id: text('The security'),
        weight: z.number().optional().describe('A fraction of the index'),
      }),
    )
    .describe('The securities that it names'),
};
const input = { date: date('The date of the value'), series: text('The series') };

const FIELDS: { readonly [Kind in ProposalTerms['kind']]: Shape<Omit<ProposalTerms & { kind: Kind }, 'kind'>> } = {
  cease: { date: date('The day of the last level') },
  delay: {
    date: date('The first day that is withheld'),
    until: text('The deadline: a date, or an instant with its zone'),
    owner: text('Who answers for it'),
  },
  disregard: input,
  estimate: { ...input, value: decimal('The estimate') },
  'event-treatment': {
    date: date('The date of the events'),
    id: text('The security'),
    events: z.array(record).describe('The corporate events that replace the recorded ones'),
  },
  exclude: override,
  include: override,
  weights: override,
  launch: { date: date('The first live day') },
  level: {
    date: date('The index day'),
    ticker,
    value: decimal('The level'),
    isForOwnDate: z.literal(true).optional().describe('It has no effect if its date stops being an index day'),
  },
  methodology: {
    date: date("The new version takes over from this day's close"),
    definition,
    isMaterial: z.boolean().describe('Whether it is consulted on'),
  },
  postpone: {
    date: date('The key date as it was scheduled'),
    to: date('The date that it moves to'),
    keyDate: z.enum(['reference', 'announcement', 'pro-forma']).optional().describe('If absent, the effective date'),
  },
  rebalance: {
    date: date('The effective date'),
    reference: date('The reference date'),
    digest: text('A hash of the weights that are approved'),
  },
  rescind: {
    date: date('The date of the decision that no longer stands'),
    rescinded: text("That decision's proposal"),
    subject: text('Its kind or, for a rescission, the kind of the decision that began the chain'),
    takesIn: positions('For a declined restatement: the late facts that are taken in after all').optional(),
    setsAside: positions('For an approved one: those that its days go without again').optional(),
  },
  restatement: {
    date: date('The first day that the causes can affect'),
    causes: positions("The imports, or a parent's restatements, that it would take in"),
  },
};

function byKind<Data>(
  kinds: readonly string[],
  more: object,
  about: { id: string; description: string },
): z.ZodType<Data> {
  const members = Object.entries(FIELDS)
    .filter(([kind]) => kinds.includes(kind))
    .map(([kind, fields]) => z.strictObject({ kind: z.literal(kind), ...fields, ...more }));
  return z.union(members).meta(about) as unknown as z.ZodType<Data>;
}

const KINDS = Object.keys(FIELDS);

export const terms = byKind<ProposalTerms>(KINDS, {}, { id: 'Terms', description: 'What a proposal would decide' });

export const decision = byKind<Terms & Attribution>(
  KINDS.filter((kind) => kind !== 'restatement'),
  {
    proposal: text("The proposal's id"),
    position: position('Of the event that opened it'),
  } satisfies Shape<Attribution>,
  { id: 'Decision', description: 'The terms of an approved proposal' },
);
