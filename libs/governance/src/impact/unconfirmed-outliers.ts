import { isoDate } from '@plumbline/calendar';
import { figuresOfHold, type RunDay } from '@plumbline/engine';
import { counted } from '@plumbline/refusal';

const MOST_NAMED = 10;

/**
 * Restated days wait for no operator, and may read an input that their sign-off never saw: a late price, or one that a
 * decision had set aside. The committee is told of each, and its approval stands for the confirmation.
 */
export function outlierWarnings(days: readonly RunDay[], confirmed: readonly string[]): string[] {
  const cleared = new Set(confirmed);
  const warnings = days.flatMap(({ day, outliers = [] }) =>
    outliers
      .filter(({ key }) => !cleared.has(key))
      .map(
        (hold) =>
          `The live level of ${isoDate(day)} would rest on an outlier that no operator has confirmed: ${figuresOfHold(hold)}.`,
      ),
  );
  const rest = warnings.length - MOST_NAMED;
  return rest > 0
    ? [...warnings.slice(0, MOST_NAMED), `Later days have ${counted(rest, 'more such outlier')}.`]
    : warnings;
}
