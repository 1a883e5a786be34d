import type { Day } from '@plumbline/calendar';
import {
  type Definition,
  type SecurityRecordKind,
  securityRecordKindsOf,
  unknownRevisionIn,
} from '@plumbline/methodologies';
import type { DecidedRules } from '../decisions/decision-kind';
import { type Decision, decisionKindOf, type Terms } from '../decisions/registry';

/** An index's first definition, and the decisions taken since, in their order. Of two that clash, the later prevails. */
export interface IndexRules {
  readonly definition: Definition;
  readonly decisions?: readonly Decision[];
}

export function decisionsOf<Kind extends Terms['kind']>(
  { decisions = [] }: Pick<IndexRules, 'decisions'>,
  kind: Kind,
): (Decision & { kind: Kind })[] {
  return decisions.filter((decision): decision is Decision & { kind: Kind } => decision.kind === kind);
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
  const rules = folded.get(decisions) ?? decisions.reduce(withDecision, UNDECIDED);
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
export function securitiesNamedBy({ decisions = [] }: Pick<IndexRules, 'decisions'>): string[] {
  return decisions.flatMap((decision) => ('targets' in decision ? decision.targets.map(({ id }) => id) : []));
}

export interface Version {
  readonly definition: Definition;
  /** 0 for the first definition. */
  readonly amendment: number;
  /** It takes over from this day's level and holdings. */
  readonly after: Day;
}

export function versionsOf(rules: IndexRules): [Version, ...Version[]] {
  const amendments = decidedRulesOf(rules).amendments.map((version, at) => ({ ...version, amendment: at + 1 }));
  return [{ definition: rules.definition, amendment: 0, after: -Infinity }, ...amendments];
}

/** The version that determines a day. */
export function versionOn(rules: IndexRules, day: Day): Version {
  const versions = versionsOf(rules);
  return versions.findLast(({ after }) => after < day) ?? versions[0];
}

/** The records about securities that any version of an index reads. */
export function securityRecordKindsIn(rules: IndexRules): SecurityRecordKind[] {
  return [...new Set(versionsOf(rules).flatMap(({ definition }) => securityRecordKindsOf(definition)))];
}

/** Why this release cannot calculate an index, if it cannot. */
export function unknownRevisionAmong(rules: IndexRules): string | undefined {
  return versionsOf(rules)
    .map(({ definition }) => unknownRevisionIn(definition))
    .find((reason) => reason !== undefined);
}
