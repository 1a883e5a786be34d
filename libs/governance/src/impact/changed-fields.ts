import { toDay } from '@plumbline/calendar';
import { type IndexRules, type TermsOf, versionOn } from '@plumbline/engine';
import { canonicalJson } from '@plumbline/event-log';
import { withStatedRevision } from '@plumbline/methodologies';

/** One key that differs between two versions. Values are JSON, and absent where a version lacks the key. */
export interface FieldChange {
  readonly key: string;
  readonly before?: string;
  readonly after?: string;
  /** For a list of plain values: the items that join it, and those that leave. */
  readonly added?: readonly string[];
  readonly removed?: readonly string[];
}

type Fields = Readonly<Record<string, unknown>>;
type Parts = ReadonlyMap<string, unknown>;

/** The keys by which an item of a list is known, wherever it stands in the list. */
const NAMING_KEYS = ['ticker', 'id', 'name'];

export function fieldChanges(before: unknown, after: unknown, key: string = ''): FieldChange[] {
  const [was, now] = partsOf([before, after]) ?? [];
  if (was && now) {
    const names = [...new Set([...was.keys(), ...now.keys()])];
    return (Array.isArray(after) ? names : names.sort()).flatMap((name) =>
      fieldChanges(was.get(name), now.get(name), keyOfPart(key, after, name)),
    );
  }
  if (jsonOf(before) === jsonOf(after)) return [];
  const change = { key, before: jsonOf(before), after: jsonOf(after) };
  if (!Array.isArray(before) || !Array.isArray(after)) return [change];
  return [{ ...change, added: itemsOnlyIn(after, before), removed: itemsOnlyIn(before, after) }];
}

/** The fields that differ between two versions, as `path: old → new`. */
export function changedFields(before: unknown, after: unknown): string[] {
  return fieldChanges(before, after).map(
    (change) => `${change.key}: ${change.before ?? 'none'} → ${change.after ?? 'none'}`,
  );
}

/** What a new version changes in the one that it would take over from. */
export function changesOfVersion(rulesBefore: IndexRules, { date, definition }: TermsOf<'methodology'>): string[] {
  return changedFields(
    withStatedRevision(versionOn(rulesBefore, toDay(date) + 1).definition),
    withStatedRevision(definition),
  );
}

/** Each value's parts by name, if all are objects, or all are lists of objects whose items can be paired. */
export function partsOf(values: readonly unknown[]): Parts[] | undefined {
  if (values.every(isObject)) return values.map((value) => new Map(Object.entries(value)));
  if (!values.every(isListOfObjects)) return undefined;
  for (const key of NAMING_KEYS) {
    const named: Parts[] = values.map((list) => new Map(list.map((item) => [String(item[key]), item])));
    const isNamed = values.every((list, at) => list.every((item) => key in item) && named[at]?.size === list.length);
    // A new order is a change too, which the items alone would not show.
    if (isNamed) return isInOneOrder(named) ? named : undefined;
  }
  const isOneLength = values.every(({ length }) => length === values[0]?.length);
  return isOneLength ? values.map((list) => new Map(Object.entries(list))) : undefined;
}

export function keyOfPart(key: string, whole: unknown, name: string): string {
  if (Array.isArray(whole)) return `${key}[${name}]`;
  return key ? `${key}.${name}` : name;
}

export function jsonOf(value: unknown): string | undefined {
  return value === undefined ? undefined : canonicalJson(value);
}

function isInOneOrder(lists: readonly Parts[]): boolean {
  const shared = lists.map((list) => [...list.keys()].filter((name) => lists.every((other) => other.has(name))));
  return new Set(shared.map(jsonOf)).size === 1;
}

function itemsOnlyIn(list: readonly unknown[], other: readonly unknown[]): string[] {
  const others = new Set(other.map(canonicalJson));
  return list.map(canonicalJson).filter((item) => !others.has(item));
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isListOfObjects(value: unknown): value is readonly Fields[] {
  return Array.isArray(value) && value.every(isObject);
}
