import type { SeriesColumns } from '@plumbline/methodologies';
import { isSeenBy, type View } from '../facts/view';
import { allVersions, type Block, currentVersions, numbersIn, within } from '../read-model/blocks';

export type Columns = Omit<SeriesColumns, 'lastKey'>;

/** The current values that a view sees of one series in a range of keys, after the last one before it. */
export function columnsOf(blocks: readonly Block[], range: readonly [number, number], view: View): Columns {
  const plain = withoutVersions(blocks, range, view);
  if (plain) return plain;
  const { keys, texts, positions } = currentVersions(within(allVersions(blocks), range, view));
  return {
    keys: new Float64Array(keys),
    values: new Float64Array(texts.map(Number)),
    positions: new Float64Array(positions),
  };
}

/** Most series have one version of each value, in order, and are then read without making a string of each. */
function withoutVersions(
  blocks: readonly Block[],
  [from, to]: readonly [number, number],
  view: View,
): Columns | undefined {
  const all = valuesIn(blocks);
  if (!all) return undefined;
  const [keys, values, positions]: [number[], number[], number[]] = [[], [], []];
  let [read, kept, lastKey] = [0, 0, -Infinity];
  for (const block of blocks) {
    const [offsets, known] = [numbersIn(block.offsets), numbersIn(block.positions)];
    for (let at = 0; at < offsets.length; at++, read++) {
      const key = block.start + (offsets[at] ?? NaN);
      const position = known[at] ?? NaN;
      if (key <= lastKey) return undefined;
      lastKey = key;
      if (key > to || !isSeenBy(view, position)) continue;
      if (key < from) kept = 0;
      keys[kept] = key;
      values[kept] = all[read] ?? NaN;
      positions[kept++] = position;
    }
  }
  return { keys: new Float64Array(keys), values: new Float64Array(values), positions: new Float64Array(positions) };
}

function valuesIn(blocks: readonly Block[]): number[] | undefined {
  try {
    return numbersIn(blocks.map(({ texts }) => texts).join());
  } catch {
    return undefined;
  }
}
