import { listed, quoted } from '@plumbline/refusal';
import { z } from 'zod';
import { type Definition, type DefinitionFault, governanceSchema } from './core/definition';
import * as field from './core/fields';
import { NEWER_RELEASE_NEEDED, NEWEST_REVISION } from './core/revisions';
import { faultInRics, ricsSchema } from './core/rics';
import { Exact } from './core/rounding';
import { METHODOLOGY_NAMES, methodologyOf } from './registry';

export const envelopeSchema = z.strictObject({
  $schema: z.string().optional(),
  id: field.ticker,
  name: field.text(200),
  rics: ricsSchema.optional(),
  methodology: z.enum(METHODOLOGY_NAMES),
  revision: z.int().min(1).optional(),
  readsTickers: z.boolean().optional(),
  currency: field.currency,
  calendar: field.text(40),
  baseDate: field.date,
  baseValue: z.number().positive().max(1e12),
  decimals: z.int().min(0).max(12),
  tick: z.number().positive().max(1e6).optional(),
  carryForwardDays: z.int().min(0).max(1000),
  parameters: z.record(z.string(), z.unknown()),
  governance: governanceSchema.prefault({}),
});

export type Validated = { readonly definition: Definition } | { readonly fault: DefinitionFault };

/** Checks a definition field by field, and fills in the governance defaults. Its revision is left to `withRevision`. */
export function validateDefinition(input: unknown): Validated {
  // A later revision may have keys that this release does not know, and they are not the fault.
  const { revision } = z.object({ revision: z.int() }).safeParse(input).data ?? { revision: 1 };
  if (revision > NEWEST_REVISION)
    return { fault: { path: ['revision'], problem: `is ${revision}, ${NEWER_RELEASE_NEEDED}` } };

  const envelope = envelopeSchema.safeParse(input, { reportInput: true });
  if (!envelope.success) return { fault: firstFault(envelope.error.issues, []) };

  const methodology = methodologyOf(envelope.data);
  const parameters = methodology.definition.parameters.safeParse(envelope.data.parameters, { reportInput: true });
  if (!parameters.success) return { fault: firstFault(parameters.error.issues, ['parameters']) };

  const { rebalanceApproval = methodology.schedule.rebalancesDaily ? 'standing' : 'each' } = envelope.data.governance;
  const governance = { ...envelope.data.governance, rebalanceApproval };
  const definition = { ...envelope.data, parameters: parameters.data, governance };
  // Where an editor finds the schema is no part of the index.
  delete definition.$schema;
  const fault =
    faultInEnvelope(definition) ??
    methodology.definition.faultIn(definition) ??
    faultInRics(definition, methodology.definition.tickers(definition)) ??
    faultInReconciliation(definition, methodology.definition.tickers(definition));
  return fault ? { fault } : { definition };
}

function faultInEnvelope(definition: Definition): DefinitionFault | undefined {
  const { methodology, revision = NEWEST_REVISION, readsTickers, tick, decimals } = definition;
  const { firstRevision = 1, predatesTickers } = methodologyOf(definition).definition;
  if (revision < firstRevision)
    return { path: ['revision'], problem: `must be at least ${firstRevision}, the first that has ${methodology}` };
  if (readsTickers !== undefined && !predatesTickers)
    return { path: ['readsTickers'], problem: `is not a known key for ${methodology}` };
  if (tick !== undefined && new Exact(tick).decimalPlaces() > decimals)
    return { path: ['tick'], problem: `must have no more places than decimals, which is ${decimals}, but is ${tick}` };
  return undefined;
}

function faultInReconciliation({ governance }: Definition, tickers: readonly string[]): DefinitionFault | undefined {
  const stray = Object.keys(governance.reconciliation?.series ?? {}).find((ticker) => !tickers.includes(ticker));
  if (stray === undefined) return undefined;
  const problem = `is not one of this index's tickers, which are ${listed(tickers)}`;
  return { path: ['governance', 'reconciliation', 'series', stray], problem };
}

type Issue = z.core.$ZodIssue;

function firstFault(issues: readonly Issue[], prefix: readonly PropertyKey[]): DefinitionFault {
  // A misspelt key is also a missing one, and the misspelling is the more useful of the two to hear about.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (!issue) throw new RangeError('A failed validation reported no issue');
  const path = [...prefix, ...issue.path].map((key) => (typeof key === 'number' ? key : String(key)));

  if (issue.code === 'unrecognized_keys') {
    return { path: [...path, ...issue.keys.slice(0, 1)], problem: 'is not a known key' };
  }
  if (issue.code === 'invalid_key') return firstFault(issue.issues, path);
  if (issue.input === undefined && issue.code !== 'custom') return { path, problem: 'is missing' };
  if (issue.code === 'invalid_union') {
    // An alternative of another type altogether has only one fault, and is still the furthest.
    const distance = (faults: readonly Issue[]): number =>
      faults.some((each) => each.path.length === 0 && isOtherType(each, issue.input))
        ? Number.MAX_VALUE
        : faults.length;
    const [nearest = []] = issue.errors.toSorted((a, b) => distance(a) - distance(b));
    return firstFault(nearest, path);
  }
  return { path, problem: `${expectation(issue)}${shown(issue.input)}` };
}

function isOtherType({ code }: Issue, input: unknown): boolean {
  return code === 'invalid_type' || (code === 'invalid_value' && typeof input === 'object');
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  int: 'a whole number',
  number: 'a number',
  object: 'an object',
  record: 'an object',
  string: 'text',
  tuple: 'a list',
};

function expectation(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be ${listed(issue.values.map(String), 'or')}`;
    case 'too_small':
      return bound(issue.origin, issue.inclusive ? 'at least' : 'above', issue.minimum);
    case 'too_big':
      return bound(issue.origin, issue.inclusive ? 'at most' : 'below', issue.maximum);
    default:
      return issue.message;
  }
}

function bound(origin: string, relation: string, limit: number | bigint): string {
  return `must ${origin === 'array' || origin === 'string' ? 'have a length of' : 'be'} ${relation} ${limit}`;
}

function shown(input: unknown): string {
  if (typeof input === 'string') return `, but is ${quoted(input)}`;
  return typeof input === 'number' || typeof input === 'boolean' || input === null ? `, but is ${String(input)}` : '';
}
