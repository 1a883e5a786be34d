import type { Day } from '@plumbline/calendar';
import { pointsIn, seriesColumns } from '@plumbline/engine';
import type { SeriesColumns } from '@plumbline/methodologies';

/** By day, the levels of one ticker that a restatement would change. A day that it would take away has none. */
export type RestatedLevels = ReadonlyMap<Day, string | undefined>;

/** A parent's levels from `from` to `through`, as they would be after a restatement that has not been approved. */
export function withRestatedLevels(
  published: SeriesColumns,
  restated: RestatedLevels,
  { from, through, knownAt }: { readonly from: Day; readonly through: Day; readonly knownAt: number },
): SeriesColumns {
  const first = Math.min(from, published.keys[0] ?? from);
  const kept = pointsIn(published).filter(({ key }) => !restated.has(key));
  const changed = [...restated].flatMap(([key, level]) =>
    level !== undefined && key >= first && key <= through ? [{ key, value: Number(level), position: knownAt }] : [],
  );
  return seriesColumns(
    [...kept, ...changed].sort((a, b) => a.key - b.key),
    published.lastKey,
  );
}
