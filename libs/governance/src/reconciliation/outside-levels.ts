import { MarketData, type ReadingOptions, type Source } from '@plumbline/books';
import { isoDate } from '@plumbline/calendar';
import { listed, Refusal } from '@plumbline/refusal';
import type { Levels } from './breaks';

const MOST_NAMED = 10;

/** Reads a calculation agent's file as any other. A file of one series may call it anything. */
export async function outsideLevels(
  source: Source,
  ticker: string,
  options: ReadingOptions,
): Promise<{ levels: Levels; sha256: string }> {
  const { series: name = ticker } = options;
  const data = await MarketData.read([source], undefined, {
    ...options,
    series: undefined,
    isWholeBook: true,
    isOneFile: true,
  });
  const { columns } = data.series.observations;
  const column = columns.get(name) ?? (columns.size === 1 ? [...columns.values()][0] : undefined);
  if (!column) {
    const names = listed([...columns.keys()].slice(0, MOST_NAMED));
    const reason = names
      ? `it has no series called ${name}; name one of its own with --series, such as ${names}`
      : 'it holds no daily levels';
    throw new Refusal('invalid', reason, { file: source.name });
  }
  const standing = column.withoutCancellations();
  return {
    levels: new Map(Array.from(standing.keys, (day, at) => [isoDate(day), standing.text(at)])),
    sha256: data.files[0]?.sha256 ?? '',
  };
}
