import { jsonOf, keyOfPart, partsOf } from './changed-fields';

/** A key that two sets of changes give different values. Each is JSON, and absent where the key is dropped. */
export interface FieldConflict {
  readonly key: string;
  readonly ours?: string;
  readonly theirs?: string;
}

export interface Merge {
  /** It means nothing if there are conflicts. */
  readonly merged: unknown;
  readonly conflicts: readonly FieldConflict[];
}

/**
 * A three-way merge of two versions that were both written against `base`. A list of plain values is one value: months
 * changed from [3] to [6] and to [9] are a conflict, since nobody asked for [6, 9].
 */
export function mergedFields(base: unknown, ours: unknown, theirs: unknown, key: string = ''): Merge {
  const [baseJson, ourJson, theirJson] = [base, ours, theirs].map(jsonOf);
  if (ourJson === baseJson) return { merged: theirs, conflicts: [] };
  if (theirJson === baseJson || theirJson === ourJson) return { merged: ours, conflicts: [] };
  const [baseParts, ourParts, theirParts] = partsOf([base, ours, theirs]) ?? [];
  if (!baseParts || !ourParts || !theirParts)
    return { merged: ours, conflicts: [{ key, ours: ourJson, theirs: theirJson }] };

  const parts = [...new Set([...theirParts.keys(), ...ourParts.keys()])].map((name) => ({
    name,
    ...mergedFields(baseParts.get(name), ourParts.get(name), theirParts.get(name), keyOfPart(key, ours, name)),
  }));
  const kept = parts.filter(({ merged }) => merged !== undefined);
  return {
    merged: Array.isArray(ours)
      ? kept.map(({ merged }) => merged)
      : Object.fromEntries(kept.map(({ name, merged }) => [name, merged])),
    conflicts: parts.flatMap(({ conflicts }) => conflicts),
  };
}
