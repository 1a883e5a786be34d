import { toDay } from '@plumbline/calendar';
import { type IndexRules, type TermsOf, versionOn } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log';
import { withStatedRevision } from '@plumbline/methodologies';

/** The fields that differ between two versions, as `path: old → new`. */
export function changedFields(before: unknown, after: unknown, path: string = ''): string[] {
  const isObject = (value: unknown): value is Record<string, unknown> =>
    typeof value === 'object' && value !== null && !Array.isArray(value);
  if (isObject(before) && isObject(after)) {
    const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])].sort();
    return keys.flatMap((key) => changedFields(before[key], after[key], path ? `${path}.${key}` : key));
  }
  const [was, now] = [before, after].map((value) => (value === undefined ? 'none' : canonicalJson(value)));
  return was === now ? [] : [`${path}: ${was ?? ''} → ${now ?? ''}`];
}

/** What a new version changes in the one that it would take over from. */
export function changesOfVersion(rulesBefore: IndexRules, { date, definition }: TermsOf<'methodology'>): string[] {
  return changedFields(
    withStatedRevision(versionOn(rulesBefore, toDay(date) + 1).definition),
    withStatedRevision(definition),
  );
}
