import { type Day, isoDate } from '@plumbline/calendar';
import { compareText } from '@plumbline/refusal';
import type { Reading } from './facts';
import { IndexStopped } from './index-stopped';

/** The securities that take new ids before the open of one day. */
export interface Renaming {
  readonly day: Day;
  /** By old id, the new one. */
  readonly ids: ReadonlyMap<string, string>;
}

/**
 * Where a methodology keeps ids. The engine shows each day's facts under the ids that are in force on that day, history
 * included, so the formulas never meet a rename.
 */
export interface Renames<Parameters, State> {
  /** `idOf` gives the id that a security which the definition names has now. */
  inParameters(parameters: Parameters, idOf: (name: string) => string): Parameters;
  inState(state: State, renaming: Renaming): State;
}

export function renamedReading(reading: Reading, { ids }: Renaming): Reading {
  return { ...reading, series: ids.get(reading.series) ?? reading.series };
}

/** Notes on securities. Where an id passes from one security to another, those on its earlier owner are dropped. */
export function renamedItems<Item extends { readonly id: string }>(items: readonly Item[], { ids }: Renaming): Item[] {
  const taken = new Set(items.map(({ id }) => ids.get(id)));
  return items.flatMap((item) => {
    const id = ids.get(item.id);
    if (id !== undefined) return [{ ...item, id }];
    return taken.has(item.id) ? [] : [item];
  });
}

/** Holdings, in order of their new ids. Two of them cannot become one. */
export function renamedHoldings<Item extends { readonly id: string }>(
  holdings: readonly Item[],
  renaming: Renaming,
): Item[] {
  const held = new Set(holdings.map(({ id }) => id));
  for (const [from, to] of renaming.ids) {
    if (held.has(from) && held.has(to) && !renaming.ids.has(to)) {
      throw new IndexStopped(
        `${from} is renamed ${to} on ${isoDate(renaming.day)}, but both are held; if they merge, record an acquisition`,
      );
    }
  }
  return renamedItems(holdings, renaming).sort((a, b) => compareText(a.id, b.id));
}
