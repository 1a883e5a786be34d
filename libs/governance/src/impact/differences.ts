import { isoDate } from '@plumbline/calendar';
import { holdersOf, latestDefinition, weightsAt } from '@plumbline/engine';
import { publishedLevels, type Scenario } from '@plumbline/indexes';
import type { Weight } from '@plumbline/methodologies';
import { type Differences, levelChanges, weightChanges } from './impact';

/** How one scenario differs from another. */
export function differences(before: Scenario, now: Scenario): Omit<Differences, 'dependents'> {
  const weightsOf = ({ request, state }: Scenario, ticker: string): readonly Weight[] =>
    state ? weightsAt(request.rules, state, ticker) : [];
  const last = Math.max(
    before.days.at(-1)?.day ?? -Infinity,
    now.days.at(-1)?.day ?? -Infinity,
    now.state?.day ?? -Infinity,
  );
  const definition = latestDefinition(now.request.rules);
  const isSameClose = before.state?.day === now.state?.day;
  const isNewStop = now.stop && now.stop.reason !== before.stop?.reason;
  return {
    through: Number.isFinite(last) ? isoDate(last) : undefined,
    levels: levelChanges(publishedLevels(before.days), publishedLevels(now.days)),
    weightsOn: isSameClose && now.state ? isoDate(now.state.day) : undefined,
    weights: isSameClose
      ? holdersOf(definition).flatMap((ticker) =>
          weightChanges(ticker, weightsOf(before, ticker), weightsOf(now, ticker)),
        )
      : [],
    stop: isNewStop ? now.stop.reason : undefined,
  };
}
