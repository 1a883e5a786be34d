import type { SeriesColumns } from '@plumbline/methodologies';
import { allVersions, type Block, currentVersions } from '../read-model/blocks';

type Columns = Omit<SeriesColumns, 'lastKey'>;

/** One series' current values in a range of keys, after the last one before it. */
export function columnsOf(blocks: readonly Block[], [from, to]: readonly [number, number]): Columns {
  const plain = withoutVersions(blocks);
  if (plain) {
    const start = Math.max(
      plain.keys.findLastIndex((key) => key < from),
      0,
    );
    const cut = (column: Float64Array): Float64Array =>
      column.slice(start, plain.keys.findLastIndex((key) => key <= to) + 1);
    return { keys: cut(plain.keys), values: cut(plain.values), positions: cut(plain.positions) };
  }
  const { keys, texts, positions } = currentVersions(
    allVersions(blocks),
    (key, nextKey) => nextKey >= from && key <= to,
  );
  return {
    keys: new Float64Array(keys),
    values: new Float64Array(texts.map(Number)),
    positions: new Float64Array(positions),
  };
}

/** Most series have one version of each value, and are then read without making a string of each. */
function withoutVersions(blocks: readonly Block[]): Record<keyof Columns, Float64Array> | undefined {
  const values = numbersIn(blocks.map(({ texts }) => texts).join());
  if (!values) return undefined;
  const [keys, positions] = [new Float64Array(values.length), new Float64Array(values.length)];
  let at = 0;
  for (const { firstKey, steps, position } of blocks) {
    if (firstKey <= (keys[at - 1] ?? -Infinity)) return undefined;
    let key = firstKey;
    for (const step of numbersIn(steps) ?? []) {
      keys[at] = key += step;
      positions[at++] = position;
    }
  }
  return { keys, values: new Float64Array(values), positions };
}

/** Undefined if any is written in a way that JSON does not allow, such as +1 or .5. */
function numbersIn(list: string): number[] | undefined {
  try {
    return JSON.parse(`[${list}]`) as number[];
  } catch {
    return undefined;
  }
}
