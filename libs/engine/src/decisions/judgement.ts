import { type Day, isoDate, toDay } from '@plumbline/calendar';
import { type DayContext, methodologyOf, Trace } from '@plumbline/methodologies';
import { tickersOf } from '../rules/catalogue';
import { type Decision, describeTerms, type Terms } from '../rules/index-rules';

/** The decisions that show beside a level, and the flag of each. */
const FLAGS: Readonly<Partial<Record<Terms['kind'], string>>> = {
  estimate: 'estimated',
  disregard: 'input set aside',
  level: 'judgement',
  exclude: 'holdings overridden',
  include: 'holdings overridden',
  weights: 'holdings overridden',
  'event-treatment': 'event treatment',
  postpone: 'postponed',
};

/** Applies and flags the decisions that fall on this index day. One dated on a closed day falls on the next. */
export function withJudgement(
  today: DayContext,
  previousDay: Day,
  calculated: unknown,
  decisions: readonly Decision[],
): unknown {
  const { definition, trace, day } = today;
  const methodology = methodologyOf(definition);
  let state = calculated;
  for (const decision of decisions) {
    const flag = FLAGS[decision.kind];
    if (!flag || !(toDay(decision.date) > previousDay && toDay(decision.date) <= day)) continue;
    const sentence = `By ${decision.proposal}, the committee decided ${describeTerms(decision)}.`;
    trace.flag(flag, sentence, decision.kind === 'level' ? decision.ticker : undefined);
    trace.fact(sentence, decision);
    if (decision.kind === 'level')
      state = methodology.withLevel(state, definition, { ticker: decision.ticker, value: Number(decision.value) });
    else if ('targets' in decision) state = methodology.withHoldingsOverride?.(today, state, decision) ?? state;
  }
  return state;
}

/** Fits the previous close to a new version of the definition. That close's own trace and flags are already written. */
export function adopted(
  today: DayContext,
  previous: { readonly day: Day; readonly state: unknown },
  before: unknown,
): unknown {
  today.trace.flag(
    'new methodology',
    `A new version of the methodology takes over from the close of ${isoDate(previous.day)}.`,
  );
  const then = { ...today, day: previous.day, trace: new Trace(), watch: undefined };
  return methodologyOf(today.definition).adopt?.(then, previous.state, before) ?? previous.state;
}

/** Flags the disruptions of what an index reads or, if it holds securities, of those that it holds. */
export function flagDisruptions(today: DayContext, state: unknown, disrupted: readonly string[]): void {
  const { definition, facts, day, trace } = today;
  const methodology = methodologyOf(definition);
  for (const series of disrupted) {
    for (const disruption of facts.disruptions(series, day)) {
      const isSecurity = methodology.reference && methodology.inputs(today).prices.includes(series);
      const holders = isSecurity
        ? tickersOf(definition).filter((ticker) =>
            methodology.weights(state, definition, ticker).some(({ id }) => id === series),
          )
        : [undefined];
      const sentence = `Disruption of ${series} (${disruption.kind}): ${disruption.reason}`;
      for (const ticker of holders)
        trace.flag('disrupted', `${series} has a disruption of the kind ${disruption.kind}.`, ticker);
      if (holders.length > 0) trace.fact(sentence, disruption);
    }
  }
}
