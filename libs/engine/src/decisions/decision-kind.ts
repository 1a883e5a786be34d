import { type Day, toDay } from '@plumbline/calendar';
import type { DayContext, Definition, Flag, KeyDateMove } from '@plumbline/methodologies';
import { FactOverlay } from '../facts/fact-overlay';
import type { FactSheet } from '../facts/fact-sheet';

/** What a decision is traced to. */
export interface Attribution {
  readonly proposal: string;
  /** Where it was proposed. An input that it supplies is traced to this position. */
  readonly position: number;
}

/** What decisions have settled about an index's life, its versions and its publication. */
export interface DecidedRules {
  /** The first live day. Infinite until the index is launched. */
  readonly launchDay: Day;
  /** The day of the last level. Infinite for an index that goes on. */
  readonly cessationDay: Day;
  /** Each new version of the definition takes over from the close of `after`. */
  readonly amendments: readonly { readonly definition: Definition; readonly after: Day; readonly proposal: string }[];
  readonly keyDateMoves: readonly KeyDateMove[];
  readonly delays: readonly Delay[];
  readonly approvedRebalances: readonly { readonly reference: string; readonly digest: string }[];
}

export interface Delay {
  /** The first day that is withheld. */
  readonly from: Day;
  readonly until: string;
  readonly owner: string;
}

/** A decision changes the index's rules, the facts that it reads, or its state after a close. Or it ends another decision. */
export type Effect<KindTerms> =
  | { readonly on: 'rules'; apply(rules: DecidedRules, decision: KindTerms & Attribution): Partial<DecidedRules> }
  | { readonly on: 'facts'; apply(overlay: FactOverlay, decision: KindTerms & Attribution): void }
  | { readonly on: 'state'; apply(today: DayContext, state: unknown, terms: KindTerms): unknown }
  | { readonly on: 'decision'; proposal(terms: KindTerms): string };

/** One kind of decision, as the engine applies it. In its terms, dates are ISO and values are decimal text. */
export interface DecisionKind<KindTerms> {
  /** A clause that completes "The committee decided …". */
  describe(terms: KindTerms): string;
  /** For the benchmark statement: completes "The committee may …". Undefined if it is no discretion over this index. */
  discretion(definition: Definition): string | undefined;
  /** What shows beside the level of its day, for one ticker or for all. Undefined if nothing does. */
  flag(terms: KindTerms): Pick<Flag, 'name' | 'ticker'> | undefined;
  /** The first day whose calculation it can change, given the index's reference data. Infinite if there is none. */
  firstAffectedDay(terms: KindTerms, reference: FactSheet): Day;
  readonly effect: Effect<KindTerms>;
}

/** The `firstAffectedDay` of most kinds. */
export function ownDay({ date }: { readonly date: string }): Day {
  return toDay(date);
}
