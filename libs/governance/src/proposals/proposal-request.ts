import type { Fields } from '@plumbline/engine';

/** The kinds that a person can propose. The platform itself opens `rebalance` and `restatement`. */
export const PROPOSABLE_KINDS = [
  'launch',
  'estimate',
  'disregard',
  'level',
  'exclude',
  'include',
  'weights',
  'event-treatment',
  'postpone',
  'delay',
  'methodology',
  'cease',
] as const;
export type ProposableKind = (typeof PROPOSABLE_KINDS)[number];

/** What is being asked for, before it has been checked against the index. */
export interface ProposalRequest {
  readonly kind: ProposableKind;
  readonly reason: string;
  readonly date: string;
  readonly series?: string;
  readonly value?: string;
  readonly ticker?: string;
  readonly id?: string;
  readonly targets?: readonly { readonly id: string; readonly weight?: number }[];
  readonly events?: readonly Fields[];
  readonly to?: string;
  readonly until?: string;
  readonly definition?: object;
  readonly material?: boolean;
}

export type Detail = Exclude<keyof ProposalRequest, 'kind' | 'reason' | 'date'>;

/** For each kind, the details that it needs, and those that it may have. */
export const DETAILS: Readonly<
  Record<ProposableKind, readonly [needed: readonly Detail[], allowed?: readonly Detail[]]>
> = {
  launch: [[]],
  estimate: [['series', 'value']],
  disregard: [['series']],
  level: [['value'], ['ticker']],
  exclude: [['targets'], ['ticker']],
  include: [['targets'], ['ticker']],
  weights: [['targets'], ['ticker']],
  'event-treatment': [['id', 'events']],
  postpone: [['to']],
  delay: [['until']],
  methodology: [['definition'], ['material']],
  cease: [[]],
};
