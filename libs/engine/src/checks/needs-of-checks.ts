import type { Day } from '@plumbline/calendar';
import type { SeriesColumns } from '@plumbline/methodologies';
import type { FactSheet } from '../facts/fact-sheet';
import type { Needs } from '../facts/needs';
import type { ResolvedRules } from '../rules/resolved-rules';
import { reconciledSeriesOf } from './breaks';
import { lookBackOf, tolerancesOf } from './tolerances';

/**
 * What the checks of live days read beyond the facts that were `loaded` from a day on: some weeks more of each rate,
 * and of each price that repeats. Loading them for every price would multiply the cost of a day. They also read
 * a calculation agent's levels.
 */
export function needsOfChecks({ periods }: ResolvedRules, loaded: FactSheet, from: Day): Needs {
  const rates = new Set(periods.flatMap(({ inputs }) => inputs.rates ?? []));
  const repeats = ({ values }: SeriesColumns): boolean => values.some((value, at) => value === values[at - 1]);
  const names = [...loaded.series]
    .filter(([name, columns]) => rates.has(name) || repeats(columns))
    .map(([name]) => name);
  const lookBack = Math.max(...periods.map(({ definition }) => lookBackOf(tolerancesOf(definition.governance))));
  const series = new Set(
    periods.flatMap(({ renames, definition }) => [...renames.withAliases(names), ...reconciledSeriesOf(definition)]),
  );
  return { series: [...series], ticks: [], from: from - lookBack };
}
