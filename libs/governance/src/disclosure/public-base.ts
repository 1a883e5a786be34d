import { canonicalJson } from '@plumbline/event-log';

type Fields = Readonly<Record<string, unknown>>;

/**
 * What to compare a new version with in public, when it builds on one that is under embargo. It differs from `proposed`
 * in the keys that `base` does, and has the values of `shown` there, so no key or value of the secret version shows.
 */
export function publicBase(base: unknown, shown: unknown, proposed: unknown): unknown {
  if (canonicalJson([base ?? null]) === canonicalJson([proposed ?? null])) return base;
  if (!isObject(base) || !isObject(proposed)) return shown;
  const keys = new Set([...Object.keys(base), ...Object.keys(proposed)]);
  const values = [...keys].map((key) => [
    key,
    publicBase(base[key], isObject(shown) ? shown[key] : undefined, proposed[key]),
  ]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
