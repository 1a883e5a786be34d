import type { Fields, Terms } from '@plumbline/engine';
import type { ProposalTerms } from '@plumbline/governance/plain';
import { decimalText, type HoldingsOverride } from '@plumbline/methodologies';
import { compareText } from '@plumbline/refusal';

type Clauses = { readonly [Kind in ProposalTerms['kind']]?: (terms: ProposalTerms & { kind: Kind }) => string };

const CLAUSES: Clauses = {
  cease: ({ date }) => `that the last level is that of ${date}`,
  delay: ({ date, until, owner }) =>
    `to withhold the levels from ${date} on until ${until}, with ${owner} as the owner`,
  disregard: ({ date, series }) => `to set aside the value of ${series} for ${date}`,
  estimate: ({ date, series, value }) => `to take ${value} as a good-faith estimate of ${series} for ${date}`,
  'event-treatment': ({ date, id, events }) =>
    `to treat the corporate events of ${id} on ${date} as ${events.map(eventOf).join(' and ') || 'none'}`,
  exclude: ({ date, ticker, targets }) => `to exclude ${targetsOf(targets)} after the close of ${date}, in ${ticker}`,
  include: ({ date, ticker, targets }) => `to include ${targetsOf(targets)} after the close of ${date}, in ${ticker}`,
  launch: ({ date }) => `that levels are live from ${date}`,
  level: ({ date, ticker, value }) => `to set the level of ${ticker} for ${date} at ${value}, by judgement`,
  methodology: ({ date }) => `that a new version of the methodology takes over from the close of ${date}`,
  postpone: ({ keyDate, date, to }) =>
    keyDate
      ? `to move the ${keyDate} date of an update from ${date} to ${to}`
      : `to move the update of ${date} to ${to}`,
  rebalance: ({ date, reference }) => `that the update fixed on ${reference} takes effect after the close of ${date}`,
  rescind: ({ rescinded, takesIn, setsAside }) =>
    `to rescind its decision on ${rescinded}${takesIn ? ', and to take in the late data' : setsAside ? ', and to leave the late data out' : ''}`,
  restatement: ({ date }) => `to restate the levels from ${date} on`,
  weights: ({ date, ticker, targets }) =>
    `to set new weights for ${ticker} after the close of ${date}: ${targetsOf(targets)}`,
};

/** Completes "The committee decided …". A kind that is newer than this rendering is told by its fields. */
export function clauseOf(terms: ProposalTerms): string {
  const clause = CLAUSES[terms.kind] as ((terms: ProposalTerms) => string) | undefined;
  if (clause) return clause(terms);
  const { kind, ...fields } = terms;
  return `on the kind ${kind} (${[...flattened(fields)].map(([name, value]) => `${name}: ${value}`).join('; ')})`;
}

function targetsOf(targets: HoldingsOverride['targets']): string {
  return targets.map(({ id, weight }) => (weight === undefined ? id : `${id} at ${decimalText(weight)}`)).join(', ');
}

function eventOf({ type = '', ...fields }: Fields): string {
  const details = [...flattened(fields)].filter(([name]) => name !== 'id' && name !== 'date');
  return details.length > 0 ? `${type} (${details.map(([name, value]) => `${name}: ${value}`).join('; ')})` : type;
}

export interface FieldChange {
  readonly field: string;
  readonly before?: string;
  readonly after?: string;
}

export function changesOf(before: object, { definition }: Terms & { kind: 'methodology' }): FieldChange[] {
  const [was, now] = [flattened(before), flattened(definition)];
  return [...new Set([...was.keys(), ...now.keys()])]
    .sort(compareText)
    .map((field) => ({ field, before: was.get(field), after: now.get(field) }))
    .filter((change) => change.before !== change.after);
}

/** By the path of each value, such as `governance.quorum`. A list is one value. */
export function flattened(value: object, prefix: string = ''): Map<string, string> {
  return new Map(
    Object.entries(value)
      .sort(([a], [b]) => compareText(a, b))
      .flatMap(([name, each]: [string, unknown]): [string, string][] =>
        typeof each === 'object' && each !== null && !Array.isArray(each)
          ? [...flattened(each, `${prefix}${name}.`)]
          : [[prefix + name, typeof each === 'string' ? each : JSON.stringify(each)]],
      ),
  );
}
