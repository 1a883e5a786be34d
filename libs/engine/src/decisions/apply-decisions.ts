import { Calendar, type Day, isoDate } from '@plumbline/calendar';
import type { DayContext } from '@plumbline/methodologies';
import { FactOverlay } from '../facts/fact-overlay';
import type { FactSheet } from '../facts/fact-sheet';
import { type Decision, decisionKindOf } from './registry';

/** The facts, with the decisions that change them. */
export function factsWithDecisions(recorded: FactSheet, decisions: readonly Decision[], calendar: Calendar): FactSheet {
  const overlay = new FactOverlay(recorded);
  for (const decision of decisions) {
    const { effect } = decisionKindOf(decision);
    if (effect.on === 'facts') effect.apply(overlay, decision);
  }
  return overlay.toSheet(calendar);
}

/** Applies and flags the decisions that fall on this index day. One dated on a closed day falls on the next, unless it is a level. */
export function stateWithDecisions(
  today: DayContext,
  previousDay: Day,
  calculated: unknown,
  decisions: readonly Decision[],
): unknown {
  if (decisions.length === 0) return calculated;
  const [after, through] = [isoDate(previousDay), isoDate(today.day)];
  const fallsOnDay = (decision: Decision): boolean =>
    'isForOwnDate' in decision ? decision.date === through : decision.date > after && decision.date <= through;
  let state = calculated;
  for (const decision of decisions.filter(fallsOnDay)) {
    const kind = decisionKindOf(decision);
    const flag = kind.flag(decision);
    if (flag) {
      const sentence = `By ${decision.proposal}, the committee decided ${kind.describe(decision)}.`;
      today.trace.flag(flag.name, sentence, flag.ticker);
      today.trace.fact(sentence, decision);
    }
    if (kind.effect.on === 'state') state = kind.effect.apply(today, state, decision);
  }
  return state;
}
