import { type Catalogue, type FactSheet, KnownFacts, seriesColumns } from '@plumbline/engine';
import { type SeriesColumns, withRevision } from '@plumbline/methodologies';
import { listBook } from './book-folder';
import { catalogueOf, type DefinitionFile, readDefinitionFile } from './definition-file';
import type { ReadingOptions } from './dialects/options';
import { QUALITIES } from './layouts/layouts';
import { MarketData } from './market-data/market-data';
import { checkPlausible } from './market-data/plausibility';
import { isCancelled, recordKey } from './market-data/record-set';
import type { SeriesSet } from './market-data/series-set';
import { checkSimilarNames } from './market-data/similar-names';
import { checkStatedUnits } from './market-data/stated-units';
import { PriceCheck, type PriceCheckOptions } from './prices/price-check';
import type { PriceWarning } from './prices/price-warning';
import type { Source } from './source';

export interface Book {
  readonly catalogue: Catalogue;
  readonly facts: FactSheet;
  /** Every large move, whether or not an index reads its series: see `unusualAmong`. */
  readonly warnings: readonly PriceWarning[];
}

/** Reads a whole book into memory, for a back-test. There is no log, so every position is 0. */
export async function readBook(
  folder: string,
  onFile?: (source: Source) => void,
  options: ReadingOptions & PriceCheckOptions = {},
): Promise<Book> {
  const sources = await listBook(folder);
  const definitions = await readDefinitionFiles(sources.definitions);
  const data = await MarketData.read(sources.data, onFile, { ...options, isWholeBook: true });
  const facts: FactSheet = {
    series: columnsByName(data.series.observations),
    ticks: columnsByName(data.series.ticks),
    records: withRecordsOf(data),
    tickers: new Set(),
  };
  if (!options.distinctNames) checkSimilarNames(data);
  checkStatedUnits(
    data,
    facts.records,
    definitions.map(({ definition }) => definition.currency),
  );
  checkPlausible(data, facts);
  const prices = new PriceCheck(data, facts, options);
  for (const { name } of prices.series) prices.check(name);
  const warnings = prices.conclude();
  const known = new KnownFacts(facts);
  return {
    catalogue: catalogueOf(
      definitions.map((file) => ({ ...file, definition: withRevision(file.definition) })),
      known,
    ),
    facts,
    warnings,
  };
}

/** One after another, so that the first fault reported is always the same one. */
export async function readDefinitionFiles(sources: readonly Source[]): Promise<DefinitionFile[]> {
  const files: DefinitionFile[] = [];
  for (const source of sources) files.push(await readDefinitionFile(source));
  return files;
}

/** The records that would be in force once the files' were laid over those that are known. */
export function withRecordsOf(data: MarketData, known: FactSheet['records'] = {}): FactSheet['records'] {
  const records = { ...known };
  for (const [kind, { byKey }] of data.records) {
    const kept = known[kind]?.filter(({ fields }) => !byKey.has(recordKey(kind, fields))) ?? [];
    const read = [...byKey.values()].filter(({ fields }) => !isCancelled(fields));
    records[kind] = [...kept, ...read.map(({ fields }) => ({ fields, position: 0 }))];
  }
  return records;
}

function columnsByName({ columns }: SeriesSet): Map<string, SeriesColumns> {
  const zeros = new Float64Array([...columns.values()].reduce((longest, { length }) => Math.max(longest, length), 0));
  const best = new Map<string, SeriesColumns>();
  for (const quality of QUALITIES) {
    for (const column of [...columns.values()].filter((each) => each.quality === quality)) {
      const { name, keys, values, length } = column.withoutCancellations();
      const own = { keys, values, positions: zeros.subarray(0, length), lastKey: keys.at(-1) ?? -Infinity };
      const better = best.get(name);
      best.set(name, better ? filledFrom(better, own) : own);
    }
  }
  return best;
}

/** A lesser price is used only on a day that has no better one. */
function filledFrom(better: SeriesColumns, lesser: SeriesColumns): SeriesColumns {
  const byKey = new Map(
    [lesser, better].flatMap(({ keys, values }) => [...keys].map((key, at) => [key, values[at] ?? NaN])),
  );
  return seriesColumns([...byKey].map(([key, value]) => ({ key, value, position: 0 })).sort((a, b) => a.key - b.key));
}
