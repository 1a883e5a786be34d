import type { Day } from '@plumbline/calendar';
import {
  type FactRecord,
  type IndexRules,
  type ProposableKind,
  ResolvedRules,
  type Terms,
  type TermsOf,
} from '@plumbline/engine';
import type { RebalanceView } from '@plumbline/indexes';
import type { Definition } from '@plumbline/methodologies';
import type { ProposalTerms } from '../../events';
import type { Impact } from '../../impact/impact';
import type { GovernanceState } from '../governance-state';
import type { RequestOf } from '../proposal-request';

/** An index as a proposal is checked against it. */
export interface ValidationContext {
  readonly governance: GovernanceState;
  /** On the reference data, with no prices. */
  readonly resolved: ResolvedRules;
  /** Every index's definition, and every calendar. */
  definitionsAndCalendars(): Promise<{ definitions: readonly Definition[]; calendars: readonly FactRecord[] }>;
}

/** What an announcement can say of an approved decision. */
export interface AnnouncementContext {
  readonly today: Day;
  /** The index's rules just before the decision took effect. */
  readonly rulesBefore: IndexRules;
  /** What a reference date decided, for each ticker. */
  rebalancesOn(reference: string): Promise<readonly RebalanceView[]>;
}

/** How the index with a decision is compared with the index without it. */
export interface Comparison<KindTerms> {
  /** The close at which the weights are compared. */
  readonly weightsAt: 'own-date' | 'last-close';
  /** Where the weights come from while there are no prices for its own date. */
  readonly weightsAhead: 'none' | 'as-if-at-last-close' | 'pro-forma';
  /** A decision that stands for not taking this one. Undefined where that is the index as it is. */
  without(terms: KindTerms): Terms | undefined;
  /** Whether to refuse it if its date has prices and it changes nothing. */
  readonly mustChangeSomething: boolean;
  /** What a member could misread in the figures. */
  warnings(terms: KindTerms, impact: Impact, governance: GovernanceState): string[];
}

/** The comparison of most kinds. */
export const TO_LAST_CLOSE: Comparison<unknown> = {
  weightsAt: 'last-close',
  weightsAhead: 'none',
  without: () => undefined,
  mustChangeSomething: false,
  warnings: () => [],
};

/** One kind of proposal, as the committee handles it. What it does once approved is the engine's `DecisionKind`. */
export interface ProposalKind<KindTerms> {
  /** Throws a Refusal. It runs again before the deciding vote, as the index moves on. */
  validate(terms: KindTerms, context: ValidationContext): void | Promise<void>;
  readonly preview: Comparison<KindTerms>;
  /** Sentences that its announcement adds to what was decided. */
  announce(terms: KindTerms, context: AnnouncementContext): readonly string[] | Promise<readonly string[]>;
  /** Whether it makes what was announced of an earlier decision untrue. */
  supersedes(terms: KindTerms, earlier: ProposalTerms, earlierId: string): boolean;
}

/** A kind that a person can propose. */
export interface RequestedKind<Kind extends ProposableKind> extends ProposalKind<TermsOf<Kind>> {
  parse(
    request: RequestOf<Kind>,
    governance: GovernanceState,
    proposer: string,
    resolved: ResolvedRules,
  ): TermsOf<Kind> | Promise<TermsOf<Kind>>;
}

/** The `supersedes` of a kind of which one decision stands for each date. */
export function isSameKindAndDate(terms: ProposalTerms, earlier: ProposalTerms): boolean {
  return earlier.kind === terms.kind && earlier.date === terms.date;
}
