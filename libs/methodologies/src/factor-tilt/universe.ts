import { isoDate } from '@plumbline/calendar';
import { compareText, listed } from '@plumbline/refusal';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import { tracePriceRule } from '../core/readings';
import type { Equity } from '../core/securities';
import type { ExchangeRates } from '../divisor/currency';
import { type Holding, newHolding, valueOf } from '../divisor/holding';
import { pricedMembers, traceScope, vocabulariesOf } from '../divisor/scope';
import { floatAdjustedShares } from '../divisor/shares-in-issue';
import { commonSpelling, describeName } from '../vocabularies/names';
import type { Parameters } from './parameters';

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

/** The universe on the reference date. Weighted by capitalisation, it is the comparative benchmark. */
export function universeOf(today: DayContext<Parameters>, rates: ExchangeRates): Universe {
  const { day, trace } = today;
  const focused = traceScope(today);
  if (focused) tracePriceRule(today, focused.id);
  const { priced, unpriced } = pricedMembers(today);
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
