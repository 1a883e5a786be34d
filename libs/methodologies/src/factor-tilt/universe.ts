import { isoDate } from '@plumbline/calendar';
import { compareText, listed } from '@plumbline/refusal';
import { sum } from '../core/capping';
import type { DayContext } from '../core/context';
import { IndexStopped } from '../core/index-stopped';
import { tracePriceRule } from '../core/readings';
import type { Equity } from '../core/securities';
import type { ExchangeRates } from '../divisor/currency';
import { type Holding, newHolding, valueOf } from '../divisor/holding';
import type { Parameters } from './parameters';
import { floatAdjustedShares } from './shares-in-issue';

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

export function isInScope({ countries, sizes }: Parameters, { country, size }: Equity): boolean {
  return countries.includes(country) && sizes.includes(size);
}

/** The universe on the reference date. Weighted by capitalisation, it is the comparative benchmark. */
export function universeOf(today: DayContext<Parameters>, rates: ExchangeRates): Universe {
  const { facts, day, trace } = today;
  const unpriced: string[] = [];
  const companies = new Map<string, { row: Equity; holding: Holding }[]>();
  if (trace.focus?.id && facts.equities.of(trace.focus.id).length > 0) traceScope(today, trace.focus.id);
  for (const id of facts.equities.ids) {
    const row = facts.equities.on(id, day);
    if (!row?.member || !isInScope(today.parameters, row)) continue;
    if (facts.series(id).key(facts.series(id).indexAt(day)) !== day) unpriced.push(id);
    else
      companies.set(row.company, [
        ...(companies.get(row.company) ?? []),
        { row, holding: newHolding(today, id, floatAdjustedShares(today, row), rates) },
      ]);
  }

  const leaders = [...companies.values()].map((classes) => {
    const { row, holding } = classes.reduce((best, each) =>
      valueOf(each.holding) > valueOf(best.holding) ? each : best,
    );
    const capitalisation = sum(classes.map((each) => valueOf(each.holding)));
    for (const each of classes) {
      trace.rule(
        each.row.id,
        'Largest share class',
        each.row === row,
        () => `${row.id} stands for ${row.company}, with a float-adjusted capitalisation of ${capitalisation} in all`,
      );
    }
    return { id: row.id, sector: row.sector, capitalisation, holding };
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

function traceScope({ facts, day, trace, parameters: { countries, sizes } }: DayContext<Parameters>, id: string): void {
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
  trace.rule(
    id,
    'Country',
    countries.includes(row.country),
    () => `${row.country}; the index takes ${listed(countries)}`,
    row,
  );
  trace.rule(id, 'Size', sizes.includes(row.size), () => `${row.size}; the index takes ${listed(sizes)}`, row);
  tracePriceRule({ facts, day, trace }, id);
}
