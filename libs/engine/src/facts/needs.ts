import { type Day, toDay } from '@plumbline/calendar';
import { dailySeriesOf, exchangeRateSeries, indexUnitOf, methodologyOf } from '@plumbline/methodologies';
import { decisionsOf, securitiesNamedBy } from '../rules/index-rules';
import type { ResolvedRules } from '../rules/resolved-rules';
import type { IndexState } from '../step';

/** What a run must be given beyond the reference data: each series from its last value before `from`. */
export interface Needs {
  readonly series: readonly string[];
  readonly ticks: readonly string[];
  readonly from: Day;
}

/** A value that is set aside may be the last one before `from`, and the one before it is then needed. */
const DISREGARD_REACH_IN_DAYS = 45;

/** Lets a store load only what the next days read, so that a day costs the same however long the history. */
export function needsOf(resolved: ResolvedRules, previous: IndexState | undefined, through: Day): Needs {
  const first = resolved.next(previous?.day);
  const { context, amendment, renames } = resolved.on(first);
  const periods = resolved.periods.filter(
    (period) => period.amendment === amendment || (period.after >= first && period.after < through),
  );
  const methodology = methodologyOf(resolved.periods[0].definition);
  const named = securitiesNamedBy(resolved);
  const units = named.flatMap((id) =>
    context.facts.equities
      .of(id)
      .flatMap(({ currency }) => exchangeRateSeries(currency, indexUnitOf(context.definition))),
  );
  const held = (previous && methodology.constituents?.heldSeries(previous.state)) ?? [];
  const series = [...periods.flatMap(({ inputs }) => dailySeriesOf(inputs)), ...held, ...named, ...units];

  const from = Math.min(
    ...periods.map((period) =>
      methodology.data.readsFrom(resolved.withIdsOf(previous?.day ?? first, period).context, previous, through),
    ),
  );
  const setAside = decisionsOf(resolved, 'disregard')
    .map(({ date }) => toDay(date))
    .filter((day) => day >= from - DISREGARD_REACH_IN_DAYS);
  return {
    series: renames.withAliases([...new Set(series)]),
    ticks: [...new Set(periods.flatMap(({ inputs }) => inputs.ticks ?? []))],
    from: Math.min(from, ...setAside),
  };
}

export function mergedNeeds(a: Needs, b: Needs): Needs {
  return {
    series: [...new Set([...a.series, ...b.series])],
    ticks: [...new Set([...a.ticks, ...b.ticks])],
    from: Math.min(a.from, b.from),
  };
}
