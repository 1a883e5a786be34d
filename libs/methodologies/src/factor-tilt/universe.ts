import { isoDate } from '@plumbline/calendar';
import { compareText, listed } from '@plumbline/refusal';
import { sum } from '../core/capping';
import type { DayContext, IndexContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import { tracePriceRule } from '../core/readings';
import type { Equity } from '../core/securities';
import type { ExchangeRates } from '../divisor/currency';
import { type Holding, newHolding, valueOf } from '../divisor/holding';
import { COUNTRY_COLUMN } from '../vocabularies/countries';
import { type DefinitionList, describeValue } from '../vocabularies/definition-list';
import { commonSpelling, describeName } from '../vocabularies/names';
import { SIZE_COLUMN } from '../vocabularies/sizes';
import { UnknownValues } from '../vocabularies/unknown-values';
import type { Parameters } from './parameters';
import { floatAdjustedShares } from './shares-in-issue';
import { vocabulariesOf } from './vocabularies';

/** A company in the universe, under the share class that stands for it. */
export interface Candidate {
  readonly id: string;
  readonly sector: string;
  /** Float-adjusted, of all the company's classes, in the index's currency. */
  readonly capitalisation: number;
  readonly benchmarkWeight: number;
  /** At the reference date's price. */
  readonly holding: Holding;
}

export interface Universe {
  readonly candidates: readonly Candidate[];
  readonly unpriced: readonly string[];
}

/** Its country and its size are each the index's, or unknown. */
export function mayBeInScope(context: IndexContext<Parameters>, { country, size }: Equity): boolean {
  const { countries, sizes } = vocabulariesOf(context);
  return countries.mayInclude(countries.read(country)) && sizes.mayInclude(sizes.read(size));
}

/** The universe on the reference date. Weighted by capitalisation, it is the comparative benchmark. */
export function universeOf(today: DayContext<Parameters>, rates: ExchangeRates): Universe {
  const { facts, day, trace } = today;
  if (trace.focus?.id && facts.equities.of(trace.focus.id).length > 0) traceScope(today, trace.focus.id);
  const { priced, unpriced } = membersInScope(today);
  const { companyKey, sectorKey } = vocabulariesOf(today);
  const companyOf = commonSpelling(
    priced.map(({ company }) => company),
    companyKey,
  );
  const sectorOf = commonSpelling(
    priced.map(({ sector }) => sector),
    sectorKey,
  );
  const companies = new Map<string, { row: Equity; holding: Holding }[]>();
  for (const row of priced) {
    const company = companyOf(row.company);
    const holding = newHolding(today, row.id, floatAdjustedShares(today, row), rates);
    companies.set(company, [...(companies.get(company) ?? []), { row, holding }]);
  }

  const leaders = [...companies].map(([company, classes]) => {
    const { row, holding } = classes.reduce((best, each) =>
      valueOf(each.holding) > valueOf(best.holding) ? each : best,
    );
    const capitalisation = sum(classes.map((each) => valueOf(each.holding)));
    for (const each of classes) {
      trace.rule(
        each.row.id,
        'Largest share class',
        each.row === row,
        () =>
          `${row.id} stands for ${describeName(each.row.company, company)}, with a float-adjusted capitalisation of ${capitalisation} in all`,
      );
    }
    const sector = sectorOf(row.sector);
    if (sector !== row.sector) trace.rule(row.id, 'Sector', undefined, () => describeName(row.sector, sector), row);
    return { id: row.id, sector, capitalisation, holding };
  });
  const total = sum(leaders.map(({ capitalisation }) => capitalisation));
  if (!(total > 0)) {
    const { countries, sizes } = today.parameters;
    throw new IndexStopped(
      `the universe is empty: no ${listed(sizes, 'or')} member in ${listed(countries, 'or')} has a price dated ${isoDate(day)}`,
    );
  }
  const candidates = leaders.map((leader) => ({ ...leader, benchmarkWeight: leader.capitalisation / total }));
  return { candidates: candidates.sort((a, b) => compareText(a.id, b.id)), unpriced };
}

/** An unknown country or size stops the index, unless something else keeps the security out. */
function membersInScope(today: DayContext<Parameters>): { priced: Equity[]; unpriced: string[] } {
  const { facts, day } = today;
  const { countries, sizes } = vocabulariesOf(today);
  const priced: Equity[] = [];
  const unpriced: string[] = [];
  for (const id of facts.equities.ids) {
    const row = facts.equities.on(id, day);
    if (!row?.member || !mayBeInScope(today, row)) continue;
    if (facts.series(id).key(facts.series(id).indexAt(day)) === day) priced.push(row);
    else unpriced.push(id);
  }
  const unknown = new UnknownValues();
  for (const { id, country, size } of priced) {
    unknown.add(id, COUNTRY_COLUMN, countries.read(country).unknown);
    unknown.add(id, SIZE_COLUMN, sizes.read(size).unknown);
  }
  unknown.stopIfAny(day);
  return { priced, unpriced };
}

function traceScope(today: DayContext<Parameters>, id: string): void {
  const { facts, day, trace, parameters } = today;
  const row = facts.equities.on(id, day);
  trace.rule(
    id,
    'Reference data',
    row !== undefined,
    () => (row ? `Its row of ${isoDate(row.day)} holds` : 'It has no row yet'),
    row,
  );
  if (!row) return;
  trace.rule(id, 'Investable universe', row.member, () => `It is ${row.member ? '' : 'not '}a member`, row);
  const traceList = (label: string, text: string, list: DefinitionList, items: readonly string[]): void => {
    const value = list.read(text);
    const passed = value.unknown.length > 0 ? undefined : list.mayInclude(value);
    trace.rule(id, label, passed, () => `${describeValue(value)}; the index takes ${listed(items)}`, row);
  };
  const { countries, sizes } = vocabulariesOf(today);
  traceList('Country', row.country, countries, parameters.countries);
  traceList('Size', row.size, sizes, parameters.sizes);
  tracePriceRule({ facts, day, trace }, id);
}
