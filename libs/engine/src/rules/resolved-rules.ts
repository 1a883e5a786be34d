import { Calendar, type Day, toDay, WEEKDAYS_ONLY } from '@plumbline/calendar';
import {
  dailySeriesOf,
  type Definition,
  type Facts,
  type IndexContext,
  type Inputs,
  methodologyOf,
} from '@plumbline/methodologies';
import { factsWithDecisions } from '../decisions/apply-decisions';
import type { Decision } from '../decisions/registry';
import type { FactSheet } from '../facts/fact-sheet';
import { KnownFacts } from '../facts/known-facts';
import { indexDayAfter } from './catalogue';
import { cessationDay, type IndexRules, launchDay, type Version, versionsOf } from './index-rules';

/** One version of a definition, on the facts. */
export interface RulePeriod extends Version {
  readonly context: IndexContext;
  readonly inputs: Inputs;
  /** The last day for which any of its prices is recorded. */
  readonly lastPriced: Day;
  /** The day of the last level. Infinite for an index that goes on. */
  readonly lastDay: Day;
  /** Those of its series that have any disruption on record. */
  readonly disrupted: readonly string[];
}

export function contextOf(definition: Definition, facts: Facts): IndexContext {
  // The calendar was known when the index was defined, so an unknown one has had all of its rows cancelled.
  const calendar = facts.calendar(definition.calendar) ?? new Calendar(definition.calendar, WEEKDAYS_ONLY);
  return { definition, parameters: definition.parameters, calendar, facts };
}

/** An index's rules on one set of facts: which version holds on each day, and which days there are. */
export class ResolvedRules {
  readonly decisions: readonly Decision[];
  readonly launchDay: Day;
  readonly periods: readonly [RulePeriod, ...RulePeriod[]];

  constructor(rules: IndexRules, sheet: FactSheet) {
    this.decisions = rules.decisions ?? [];
    this.launchDay = launchDay(rules);
    const { calendar } = contextOf(rules.definition, new KnownFacts({ ...sheet, series: new Map() }));
    const facts = new KnownFacts(factsWithDecisions(sheet, this.decisions, calendar), this.decisions);
    const periodOf = (version: Version): RulePeriod => {
      const context = contextOf(version.definition, facts);
      const methodology = methodologyOf(version.definition);
      const inputs = methodology.data.inputs(context);
      const read = new Set(dailySeriesOf(inputs));
      return {
        ...{ ...version, context, inputs },
        lastPriced: inputs.prices.reduce((last, name) => Math.max(last, facts.series(name).lastKey), -Infinity),
        lastDay: Math.min(methodology.schedule.lastDay(context), cessationDay(rules)),
        disrupted: facts.disrupted.filter((series) => read.has(series)),
      };
    };
    const [first, ...later] = versionsOf(rules);
    this.periods = [periodOf(first), ...later.map(periodOf)];
  }

  on(day: Day): RulePeriod {
    return this.periods.findLast(({ after }) => after < day) ?? this.periods[0];
  }

  /** The index day after this one or, with none, the base date. */
  next(day: Day | undefined): Day {
    if (day === undefined) return toDay(this.periods[0].definition.baseDate);
    const { definition, calendar } = this.on(day + 1).context;
    return indexDayAfter(definition, calendar, day);
  }
}
