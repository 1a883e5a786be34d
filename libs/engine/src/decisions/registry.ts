import type { Definition } from '@plumbline/methodologies';
import { cease } from './cease';
import type { Attribution, DecisionKind } from './decision-kind';
import { delay } from './delay';
import { disregard } from './disregard';
import { estimate } from './estimate';
import { eventTreatment } from './event-treatment';
import { exclude } from './exclude';
import { include } from './include';
import { launch } from './launch';
import { level } from './level';
import { methodology } from './methodology';
import { postpone } from './postpone';
import { PROPOSABLE_KINDS, type ProposableKind } from './proposal-fields';
import { rebalance } from './rebalance';
import { rescind } from './rescind';
import { weights } from './weights';

const REGISTRY = {
  cease,
  delay,
  disregard,
  estimate,
  'event-treatment': eventTreatment,
  exclude,
  include,
  launch,
  level,
  methodology,
  postpone,
  rebalance,
  rescind,
  weights,
} satisfies Record<ProposableKind | 'rebalance', unknown>;

export type TermsOf<Kind extends keyof typeof REGISTRY> = Parameters<(typeof REGISTRY)[Kind]['describe']>[0];

/** What a committee can decide about an index. */
export type Terms = TermsOf<keyof typeof REGISTRY>;

export type Decision = Terms & Attribution;

/** The type checks that each entry is whole, and stands under the name that its terms carry. */
const DECISION_KINDS: { readonly [Kind in keyof typeof REGISTRY]: DecisionKind<Terms & { readonly kind: Kind }> } =
  REGISTRY;

export function decisionKindOf({ kind }: Terms): DecisionKind<Terms> {
  return DECISION_KINDS[kind];
}

/** A clause that completes "The committee decided …". */
export function describeTerms(terms: Terms): string {
  return decisionKindOf(terms).describe(terms);
}

/** All that the committee may do to an index at its discretion. */
export function discretionsOver(definition: Definition): string[] {
  return PROPOSABLE_KINDS.flatMap((kind) => DECISION_KINDS[kind].discretion(definition) ?? []);
}
