import type { Day } from '@plumbline/calendar';
import { isSuspended, methodologyOf } from '@plumbline/methodologies';
import { holdersOf } from './rules/catalogue';
import type { ResolvedRules } from './rules/resolved-rules';
import { type IndexState, weightsAt } from './step';

/** The constituents that a close carried because they are suspended, each with the date of its last price. */
export function suspendedAt(resolved: ResolvedRules, close: IndexState): Map<string, Day> {
  const { context, definition } = resolved.on(close.day);
  if (!methodologyOf(definition).constituents) return new Map();
  const lastOpen = context.calendar.onOrBefore(close.day);
  return new Map(
    holdersOf(definition)
      .flatMap((ticker) => weightsAt({ definition }, close, ticker))
      .flatMap(({ id, pricedOn = lastOpen }): [string, Day][] =>
        pricedOn < lastOpen && isSuspended(context, id, close.day) ? [[id, pricedOn]] : [],
      ),
  );
}
