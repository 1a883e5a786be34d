import { quoted, Refusal } from '@plumbline/refusal';
import { RECORD_LAYOUTS, SERIES_KINDS } from '../layouts/layouts';
import { BadRows } from './bad-rows';
import type { MarketData } from './market-data';
import { isCancelled } from './record-set';

/** Each series or security that the files name, with the origin of the first row that does. In the order of those rows. */
export function namesIn(data: MarketData): Map<string, number> {
  const origins = new Map<string, number>();
  const add = (name: string, origin: number): void => {
    if (origin < (origins.get(name) ?? Infinity)) origins.set(name, origin);
  };
  for (const kind of SERIES_KINDS) {
    for (const column of data.series[kind].columns.values())
      if (!column.isCancelled(0) || column.length > 1) add(column.name, column.origin(0));
  }
  for (const [kind, { byKey }] of data.records) {
    const [subject] = RECORD_LAYOUTS[kind].key;
    if (subject === 'calendar') continue;
    for (const { fields, origin } of byKey.values()) if (!isCancelled(fields)) add(fields[subject] ?? '', origin);
  }
  return new Map([...origins].sort(([, a], [, b]) => a - b));
}

/** What is left of a name without its letter case and its spacing. */
export function looseName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}]/gu, '');
}

/** Refuses a new name that is another's but for letter case or spacing. It would start a series that no index reads. */
export function checkSimilarNames(data: MarketData, recorded: readonly string[] = []): void {
  const [known, badRows] = [new Set(recorded), new BadRows()];
  const spellings = new Map(recorded.map((name) => [looseName(name), name]));
  for (const [name, origin] of namesIn(data)) {
    if (known.has(name)) continue;
    const other = spellings.get(looseName(name));
    if (other === undefined) spellings.set(looseName(name), name);
    else {
      const reason = `${quoted(name)} differs only by letter case or spacing from ${quoted(other)}${known.has(other) ? ', which is on record' : ''}. Did you mean that? If they are two series, add --distinct-names`;
      badRows.add(new Refusal('invalid', reason, data.locate(origin)));
    }
  }
  badRows.refuseAny();
}
