import { isoDate } from '@plumbline/calendar';
import { type DayContext, type IndexContext, methodologyOf, type Previous, Trace } from '@plumbline/methodologies';
import type { RenameStep } from './facts/rename-history';
import { ResolvedRules } from './rules/resolved-rules';

export interface PreviousClose extends Previous<unknown> {
  /** The version that determined it, under the ids of its day. */
  readonly context: IndexContext;
  readonly isOtherVersion: boolean;
}

/** The previous close's state, made ready for a day: fitted to any new version of the definition, and under the day's ids. */
export function openingState(resolved: ResolvedRules, today: DayContext, previous: PreviousClose): unknown {
  const period = resolved.on(today.day);
  const methodology = methodologyOf(today.definition);
  let { state } = previous;
  if (previous.isOtherVersion) {
    today.trace.flag(
      'new methodology',
      `A new version of the methodology takes over from the close of ${isoDate(previous.day)}.`,
    );
    // That close's own trace and flags are already written.
    const then = {
      ...today,
      ...resolved.withIdsOf(previous.day, period).context,
      day: previous.day,
      trace: new Trace(),
      watch: undefined,
    };
    state = methodology.overrides.adopt(then, state, previous.context);
  }
  for (const step of period.renames.between(previous.day, today.day)) {
    const ids = new Map([...step.ids].filter(([id]) => !today.facts.isTicker(id)));
    if (today.trace.focus) traceRenames(today, state, step);
    state = methodology.renames.inState(state, { day: step.day, ids });
  }
  return state;
}

function traceRenames({ definition, trace }: DayContext, state: unknown, { day, ids, positions }: RenameStep): void {
  const held = methodologyOf(definition).calculation.weights(state, definition, trace.focus?.ticker ?? definition.id);
  for (const { id } of held.filter((holding) => ids.has(holding.id)))
    trace.fact(`${id} is called ${ids.get(id) ?? ''} from ${isoDate(day)}.`, { position: positions.get(id) ?? 0 });
}
