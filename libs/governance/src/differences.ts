import { isoDate } from '@plumbline/calendar';
import { tickersOf, versionsOf, weightsAt } from '@plumbline/engine';
import { type IndexMandate, publishedLevels, type Scenario } from '@plumbline/indexes';
import { methodologyOf, type Weight } from '@plumbline/methodologies';
import { type Differences, levelChanges, weightChanges } from './impact';

/** The tickers that have holdings of their own. An index's return types all share one set. */
function holdersOf(mandate: IndexMandate): readonly string[] {
  const { definition } = versionsOf(mandate).at(-1) ?? mandate;
  return methodologyOf(definition).isFamily ? tickersOf(definition) : tickersOf(definition).slice(0, 1);
}

/** How one scenario differs from another. */
export function differences(before: Scenario, now: Scenario): Omit<Differences, 'dependents'> {
  const weightsOf = ({ request, state }: Scenario, ticker: string): readonly Weight[] =>
    state ? weightsAt(request.mandate, state, ticker) : [];
  const last = Math.max(
    before.days.at(-1)?.day ?? -Infinity,
    now.days.at(-1)?.day ?? -Infinity,
    now.state?.day ?? -Infinity,
  );
  const isSameClose = before.state?.day === now.state?.day;
  const isNewStop = now.stop && now.stop.reason !== before.stop?.reason;
  return {
    through: Number.isFinite(last) ? isoDate(last) : undefined,
    levels: levelChanges(publishedLevels(before.days), publishedLevels(now.days)),
    weightsOn: isSameClose && now.state ? isoDate(now.state.day) : undefined,
    weights: isSameClose
      ? holdersOf(now.request.mandate).flatMap((ticker) =>
          weightChanges(ticker, weightsOf(before, ticker), weightsOf(now, ticker)),
        )
      : [],
    stop: isNewStop ? now.stop.reason : undefined,
  };
}
