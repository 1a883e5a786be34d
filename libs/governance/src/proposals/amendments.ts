import { isoDate, toDay } from '@plumbline/calendar';
import { type IndexRules, latestDefinition, type TermsOf, versionOn, versionsOf } from '@plumbline/engine';
import { type Definition, validateDefinition, withRevision, withStatedRevision } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import { type FieldChange, fieldChanges } from '../impact/changed-fields';
import { type FieldConflict, type Merge, mergedFields } from '../impact/merged-fields';
import type { GovernanceState } from './governance-state';

// A methodology proposal holds a whole definition, and stands for its changes to the version that it was written against.

export interface VersionChange extends FieldChange {
  /** The decision whose change of this key it reverses. */
  readonly undoes?: string;
}

/**
 * The version that a file was written against. Its author may not have known of one that has yet to determine a published
 * level, so it is the nearest of those and the one before them, and the newest of equals. A plain copy of an older
 * version can only mean a return to it.
 */
export function writtenAgainst(written: Definition, { rules, lastPublished }: GovernanceState): Definition {
  const first = lastPublished === undefined ? 0 : versionOn(rules, toDay(lastPublished)).amendment;
  const candidates = versionsOf(rules)
    .filter(({ amendment }) => amendment >= first)
    .map(({ definition }) => ({ definition, distance: between(definition, withRevision(written, definition)).length }));
  const least = Math.min(...candidates.map(({ distance }) => distance));
  const nearest = least > 0 ? candidates.findLast(({ distance }) => distance === least) : undefined;
  return nearest?.definition ?? latestDefinition(rules);
}

/** The latest version, with the changes that `written` makes to `base`. Refuses any that a decision has overtaken. */
export function onLatestVersion(written: Definition, base: Definition, date: string, rules: IndexRules): Definition {
  requireNoLaterVersion(rules, date);
  const latest = latestDefinition(rules);
  if (between(base, latest).length === 0) return written;
  const { merged, conflicts } = merge(base, written, latest);
  if (conflicts.length > 0) {
    const clauses = conflicts.map((conflict) => {
      const decision = decidedChanges(rules).findLast(({ key }) => overlaps(key, conflict.key));
      return conflictClause(conflict, decision?.proposal ?? 'the latest version');
    });
    throw new Refusal('conflict', `${clauses.join('; ')}; propose the change anew, written against the latest version`);
  }
  const validated = validateDefinition(merged);
  if ('definition' in validated) return validated.definition;
  const { path, problem } = validated.fault;
  throw new Refusal(
    'conflict',
    `the change does not fit with ${decisionOf(rules, latest) ?? 'the latest version'}: with both, ${path.join('.')} ${problem}`,
  );
}

/** Two open proposals may change different keys, or one key to the same value. */
export function requireNoOpenConflict(definition: Definition, { rules, proposals }: GovernanceState): void {
  for (const { id, status, terms } of proposals) {
    if (status !== 'open' || terms.kind !== 'methodology') continue;
    const { conflicts } = merge(latestDefinition(rules), definition, terms.definition);
    if (conflicts.length === 0) continue;
    const clauses = conflicts.map((conflict) => conflictClause(conflict, id));
    throw new Refusal('conflict', `${clauses.join('; ')}; ${id} is open, and must first be decided or withdrawn`);
  }
}

export function requireNoLaterVersion(rules: IndexRules, date: string): void {
  const latest = versionsOf(rules).at(-1);
  if (!latest || toDay(date) >= latest.after) return;
  throw new Refusal(
    'conflict',
    `a version of ${rules.definition.id} already takes over from ${isoDate(latest.after)}, and a new one cannot start before it; ` +
      `${decisionOf(rules, latest.definition) ?? 'the committee'} decided that version, and it can be rescinded`,
  );
}

/** What a new version changes in the one that it would take over from, key by key. */
export function versionChanges(rules: IndexRules, { date, definition }: TermsOf<'methodology'>): VersionChange[] {
  const decided = decidedChanges(rules);
  return between(versionOn(rules, toDay(date) + 1).definition, definition).map((change) => {
    const last = decided.findLast(({ key }) => key === change.key);
    return last && last.before === change.after ? { ...change, undoes: last.proposal } : change;
  });
}

/** Oldest first. */
function decidedChanges(rules: IndexRules): (FieldChange & { proposal?: string })[] {
  const definitions = versionsOf(rules).map(({ definition }) => definition);
  return definitions.flatMap((definition, at) =>
    between(definitions[at - 1] ?? definition, definition).map((change) => ({
      ...change,
      proposal: decisionOf(rules, definition),
    })),
  );
}

function decisionOf({ decisions = [] }: IndexRules, version: Definition): string | undefined {
  return decisions.find((decision) => decision.kind === 'methodology' && decision.definition === version)?.proposal;
}

function conflictClause({ key, ours = 'none', theirs = 'none' }: FieldConflict, other: string): string {
  return `${key} is set to ${ours} here, and to ${theirs} by ${other}`;
}

/** Whether two keys are the same, or one lies inside the other. */
function overlaps(a: string, b: string): boolean {
  const [first, second] = [a, b].map((key) => `${key.replaceAll('[', '.[')}.`) as [string, string];
  return first.startsWith(second) || second.startsWith(first);
}

function between(before: Definition, after: Definition): FieldChange[] {
  return fieldChanges(withStatedRevision(before), withStatedRevision(after));
}

function merge(base: Definition, ours: Definition, theirs: Definition): Merge {
  return mergedFields(withStatedRevision(base), withStatedRevision(ours), withStatedRevision(theirs));
}
