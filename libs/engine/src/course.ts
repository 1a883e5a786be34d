import { Calendar, type Day, toDay, WEEKDAYS_ONLY } from '@plumbline/calendar';
import { type Definition, type Facts, type Inputs, methodologyOf, type Setting } from '@plumbline/methodologies';
import { indexDayAfter } from './catalogue';
import { cessationDay, type Decision, launchDay, type Mandate, type Version, versionsOf } from './decisions';
import type { FactSheet } from './fact-sheet';
import { KnownFacts } from './known-facts';
import { overlaid } from './overlay';

/** One version of a definition, on the facts. */
export interface Stage extends Version {
  readonly setting: Setting;
  readonly inputs: Inputs;
  /** The last day for which any of its prices is recorded. */
  readonly lastPriced: Day;
  /** The day of the last level. Infinite for an index that goes on. */
  readonly lastDay: Day;
  /** Those of its series that have any disruption on record. */
  readonly disrupted: readonly string[];
}

export function settingOf(definition: Definition, facts: Facts): Setting {
  // The calendar was known when the index was defined, so an unknown one has had all of its rows cancelled.
  const calendar = facts.calendar(definition.calendar) ?? new Calendar(definition.calendar, WEEKDAYS_ONLY);
  return { definition, parameters: definition.parameters, calendar, facts };
}

/** An index's mandate on one set of facts: which rules hold on each day, and which days there are. */
export class Course {
  readonly decisions: readonly Decision[];
  readonly launchDay: Day;
  readonly stages: readonly [Stage, ...Stage[]];

  constructor(mandate: Mandate, sheet: FactSheet) {
    this.decisions = mandate.decisions ?? [];
    this.launchDay = launchDay(mandate);
    const { calendar } = settingOf(mandate.definition, new KnownFacts({ ...sheet, series: new Map() }));
    const facts = new KnownFacts(overlaid(sheet, mandate, calendar), this.decisions);
    const stageOf = (version: Version): Stage => {
      const setting = settingOf(version.definition, facts);
      const methodology = methodologyOf(version.definition);
      const inputs = methodology.inputs(setting);
      const read = new Set([...inputs.prices, ...(inputs.rates ?? [])]);
      return {
        ...{ ...version, setting, inputs },
        lastPriced: inputs.prices.reduce((last, name) => Math.max(last, facts.series(name).lastKey), -Infinity),
        lastDay: Math.min(methodology.lastDay?.(setting) ?? Infinity, cessationDay(mandate)),
        disrupted: facts.disrupted.filter((series) => read.has(series)),
      };
    };
    const [first, ...later] = versionsOf(mandate);
    this.stages = [stageOf(first), ...later.map(stageOf)];
  }

  on(day: Day): Stage {
    return this.stages.findLast(({ after }) => after < day) ?? this.stages[0];
  }

  /** The index day after this one or, with none, the base date. */
  next(day: Day | undefined): Day {
    if (day === undefined) return toDay(this.stages[0].definition.baseDate);
    const { definition, calendar } = this.on(day + 1).setting;
    return indexDayAfter(definition, calendar, day);
  }
}
