import { type Day, toDay } from '@plumbline/calendar';
import {
  type Definition,
  type SecurityRecordKind,
  securityRecordKindsOf,
  unknownRevisionIn,
} from '@plumbline/methodologies';
import type { DecidedRules } from '../decisions/decision-kind';
import { type Decision, decisionKindOf, type Terms } from '../decisions/registry';
import type { FactSheet } from '../facts/fact-sheet';

/** An index's first definition, and the decisions taken since, in their order. Of two that clash, the later prevails. */
export interface IndexRules {
  readonly definition: Definition;
  readonly decisions?: readonly Decision[];
}

const inForce = new WeakMap<readonly Decision[], readonly Decision[]>();

/** Those that are not rescinded. Rescinding a rescission brings its decision back. */
export function decisionsInForce({ decisions }: Pick<IndexRules, 'decisions'>): readonly Decision[] {
  if (!decisions) return [];
  let found = inForce.get(decisions);
  if (!found) {
    const rescinded = new Set<string>();
    for (const decision of decisions.toReversed()) {
      const { effect } = decisionKindOf(decision);
      if (effect.on === 'decision' && !rescinded.has(decision.proposal)) rescinded.add(effect.proposal(decision));
    }
    found = rescinded.size > 0 ? decisions.filter(({ proposal }) => !rescinded.has(proposal)) : decisions;
    inForce.set(decisions, found);
  }
  return found;
}

/** Those of one kind that are in force. */
export function decisionsOf<Kind extends Terms['kind']>(
  rules: Pick<IndexRules, 'decisions'>,
  kind: Kind,
): (Decision & { kind: Kind })[] {
  return decisionsInForce(rules).filter((decision): decision is Decision & { kind: Kind } => decision.kind === kind);
}

/** The first day whose calculation would change if these terms were decided. Infinite if there is none. */
export function firstDayAffectedBy(terms: Terms, rules: IndexRules, reference: FactSheet): Day {
  const kind = decisionKindOf(terms);
  const { effect } = kind;
  const rescinded =
    effect.on === 'decision' && rules.decisions?.find(({ proposal }) => proposal === effect.proposal(terms));
  return rescinded ? firstDayAffectedBy(rescinded, rules, reference) : kind.firstAffectedDay(terms, reference);
}

const UNDECIDED: DecidedRules = {
  launchDay: Infinity,
  cessationDay: Infinity,
  amendments: [],
  keyDateMoves: [],
  delays: [],
  approvedRebalances: [],
};

/** A run asks on every day, so each list of decisions is folded once. */
const folded = new WeakMap<readonly Decision[], DecidedRules>();

export function decidedRulesOf({ decisions }: Pick<IndexRules, 'decisions'>): DecidedRules {
  if (!decisions) return UNDECIDED;
  const rules = folded.get(decisions) ?? decisionsInForce({ decisions }).reduce(withDecision, UNDECIDED);
  folded.set(decisions, rules);
  return rules;
}

function withDecision(rules: DecidedRules, decision: Decision): DecidedRules {
  const { effect } = decisionKindOf(decision);
  return effect.on === 'rules' ? { ...rules, ...effect.apply(rules, decision) } : rules;
}

/** The first live day. Infinite until the index is launched. */
export function launchDay(rules: IndexRules): Day {
  return decidedRulesOf(rules).launchDay;
}

export function cessationDay(rules: IndexRules): Day {
  return decidedRulesOf(rules).cessationDay;
}

/** The securities that overrides of the holdings name. */
export function securitiesNamedBy(rules: Pick<IndexRules, 'decisions'>): string[] {
  return decisionsInForce(rules).flatMap((decision) =>
    'targets' in decision ? decision.targets.map(({ id }) => id) : [],
  );
}

export interface Version {
  readonly definition: Definition;
  /** 0 for the first definition. */
  readonly amendment: number;
  /** It takes over from this day's level and holdings. */
  readonly after: Day;
}

/** Whether a decision changes which definition is the latest. Each such decision takes the next version number. */
export function changesDefinition(terms: Terms): boolean {
  return (terms.kind === 'rescind' ? terms.subject : terms.kind) === 'methodology';
}

export function amendmentOf({ decisions = [] }: Pick<IndexRules, 'decisions'>, proposal: string): number {
  return decisions.filter(changesDefinition).findIndex((decision) => decision.proposal === proposal) + 1;
}

/** Those in force. One that is rescinded leaves a gap in the numbers, since publications name them. */
export function versionsOf(rules: IndexRules): [Version, ...Version[]] {
  const amendments = decidedRulesOf(rules).amendments.map(({ definition, after, proposal }) => ({
    definition,
    after,
    amendment: amendmentOf(rules, proposal),
  }));
  return [{ definition: rules.definition, amendment: 0, after: -Infinity }, ...amendments];
}

/** That of the last version in force, whether or not it has taken over yet. */
export function latestDefinition(rules: IndexRules): Definition {
  return versionsOf(rules).at(-1)?.definition ?? rules.definition;
}

/** With those that were rescinded, and the decision that made each. */
export function everyVersionOf(rules: IndexRules): (Version & { readonly decision?: Decision })[] {
  const amendments = (rules.decisions ?? []).flatMap((decision) =>
    decision.kind === 'methodology'
      ? [
          {
            definition: decision.definition,
            after: toDay(decision.date),
            amendment: amendmentOf(rules, decision.proposal),
            decision,
          },
        ]
      : [],
  );
  return [versionsOf(rules)[0], ...amendments];
}

/** The version that determines a day. */
export function versionOn(rules: IndexRules, day: Day): Version {
  const versions = versionsOf(rules);
  return versions.findLast(({ after }) => after < day) ?? versions[0];
}

/** The records about securities that any version of an index reads, or read before it was rescinded. */
export function securityRecordKindsIn(rules: IndexRules): SecurityRecordKind[] {
  return [...new Set(everyVersionOf(rules).flatMap(({ definition }) => securityRecordKindsOf(definition)))];
}

/** Why this release cannot calculate an index, if it cannot. */
export function unknownRevisionAmong(rules: IndexRules): string | undefined {
  return versionsOf(rules)
    .map(({ definition }) => unknownRevisionIn(definition))
    .find((reason) => reason !== undefined);
}
