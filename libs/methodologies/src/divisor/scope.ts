import { isoDate } from '@plumbline/calendar';
import { listed } from '@plumbline/refusal';
import type { DayContext, IndexContext } from '../core/context';
import { CLOSED_VOCABULARIES, NAME_SPELLINGS } from '../core/corrections';
import { hasCorrection } from '../core/revisions';
import type { Equity } from '../core/securities';
import { COUNTRIES, COUNTRY_COLUMN } from '../vocabularies/countries';
import { DefinitionList, describeValue } from '../vocabularies/definition-list';
import { companyKey, sectorKey } from '../vocabularies/names';
import { SIZE_COLUMN, SIZES } from '../vocabularies/sizes';
import { UnknownValues } from '../vocabularies/unknown-values';
import { LETTER_FOR_LETTER, type Vocabulary } from '../vocabularies/vocabulary';

/** Which equities an index takes. A list that is absent leaves none out. */
export interface Scope {
  readonly countries?: readonly string[];
  readonly otherCountries?: readonly string[];
  readonly sizes?: readonly string[];
  readonly otherSizes?: readonly string[];
  readonly sectors?: readonly string[];
}

/** How a definition reads the words in an equity's row. */
export interface Vocabularies {
  readonly countries?: DefinitionList;
  readonly sizes?: DefinitionList;
  readonly sectorKeys?: ReadonlySet<string>;
  readonly companyKey: (name: string) => string;
  readonly sectorKey: (name: string) => string;
}

/** They remember what they have read, so each definition keeps its own. */
const byDefinition = new WeakMap<object, Vocabularies>();

const asRecorded = (name: string): string => name;

export function vocabulariesOf({ definition, parameters }: IndexContext<Scope>): Vocabularies {
  let vocabularies = byDefinition.get(definition);
  if (!vocabularies) {
    const { countries, otherCountries, sizes, otherSizes, sectors } = parameters;
    const areClosed = hasCorrection(definition, CLOSED_VOCABULARIES);
    const joinsSpellings = hasCorrection(definition, NAME_SPELLINGS);
    const ifClosed = (vocabulary: Vocabulary): Vocabulary => (areClosed ? vocabulary : LETTER_FOR_LETTER);
    vocabularies = {
      countries: countries && new DefinitionList(ifClosed(COUNTRIES), countries, otherCountries),
      sizes: sizes && new DefinitionList(ifClosed(SIZES), sizes, otherSizes),
      sectorKeys: sectors && new Set(sectors.map(sectorKey)),
      companyKey: joinsSpellings ? companyKey : asRecorded,
      sectorKey: joinsSpellings ? sectorKey : asRecorded,
    };
    byDefinition.set(definition, vocabularies);
  }
  return vocabularies;
}

/** Its sector is the index's, and its country and its size are each the index's, or unknown. */
export function mayBeInScope(context: IndexContext<Scope>, { country, size, sector }: Equity): boolean {
  const { countries, sizes, sectorKeys } = vocabulariesOf(context);
  return (
    (countries?.mayInclude(countries.read(country)) ?? true) &&
    (sizes?.mayInclude(sizes.read(size)) ?? true) &&
    (sectorKeys?.has(sectorKey(sector)) ?? true)
  );
}

/** The rows that hold on the day, of the members that may be in scope. By id. */
export function membersOn(today: DayContext<Scope>): Equity[] {
  const { equities } = today.facts;
  return equities.ids
    .map((id) => equities.on(id, today.day))
    .filter((row): row is Equity => row !== undefined && row.member && mayBeInScope(today, row));
}

/** The universe of a reference date: a carried price does not qualify. */
export function pricedMembers(today: DayContext<Scope>): { priced: Equity[]; unpriced: string[] } {
  const { facts, day } = today;
  const priced: Equity[] = [];
  const unpriced: string[] = [];
  for (const row of membersOn(today)) {
    const series = facts.series(row.id);
    if (series.key(series.indexAt(day)) === day) priced.push(row);
    else unpriced.push(row.id);
  }
  requireKnownScope(today, priced);
  return { priced, unpriced };
}

/** For rows that nothing else keeps out: an unknown country or size stops the index. */
export function requireKnownScope(today: DayContext<Scope>, rows: readonly Equity[]): void {
  const { countries, sizes } = vocabulariesOf(today);
  const unknown = new UnknownValues();
  for (const { id, country, size } of rows) {
    unknown.add(id, COUNTRY_COLUMN, countries?.read(country).unknown ?? []);
    unknown.add(id, SIZE_COLUMN, sizes?.read(size).unknown ?? []);
  }
  unknown.stopIfAny(today.day);
}

/** Traces the rules of scope for the security in focus. Returns its row, if it has one on the day. */
export function traceScope(today: DayContext<Scope>): Equity | undefined {
  const { facts, day, trace, parameters } = today;
  const id = trace.focus?.id;
  if (!id || facts.equities.of(id).length === 0) return undefined;
  const row = facts.equities.on(id, day);
  trace.rule(
    id,
    'Reference data',
    row !== undefined,
    () => (row ? `Its row of ${isoDate(row.day)} holds` : 'It has no row yet'),
    row,
  );
  if (!row) return undefined;
  trace.rule(id, 'Investable universe', row.member, () => `It is ${row.member ? '' : 'not '}a member`, row);
  const traceList = (label: string, text: string, list?: DefinitionList, items: readonly string[] = []): void => {
    if (!list) return;
    const value = list.read(text);
    const passed = value.unknown.length > 0 ? undefined : list.mayInclude(value);
    trace.rule(id, label, passed, () => `${describeValue(value)}; the index takes ${listed(items)}`, row);
  };
  const { countries, sizes, sectorKeys } = vocabulariesOf(today);
  traceList('Country', row.country, countries, parameters.countries);
  traceList('Size', row.size, sizes, parameters.sizes);
  if (sectorKeys) {
    const detail = (): string => `${row.sector}; the index takes ${listed(parameters.sectors ?? [])}`;
    trace.rule(id, 'Sector', sectorKeys.has(sectorKey(row.sector)), detail, row);
  }
  return row;
}
