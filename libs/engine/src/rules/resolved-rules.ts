import { Calendar, type Day, toDay, WEEKDAYS_ONLY } from '@plumbline/calendar';
import {
  dailySeriesOf,
  type Definition,
  type Facts,
  type IndexContext,
  type Inputs,
  methodologyOf,
  revisionOf,
  securityRecordKindsOf,
} from '@plumbline/methodologies';
import { factsWithDecisions } from '../decisions/apply-decisions';
import type { Decision } from '../decisions/registry';
import type { FactSheet } from '../facts/fact-sheet';
import { KnownFacts } from '../facts/known-facts';
import { RenameHistory } from '../facts/rename-history';
import { indexDayAfter } from './catalogue';
import { cessationDay, decisionsInForce, type IndexRules, launchDay, type Version, versionsOf } from './index-rules';

const PERIODS_KEPT = 3;

/** One version of a definition, on the facts, under the ids that securities have on some day. */
export interface RulePeriod extends Version {
  readonly context: IndexContext;
  /** Each list ends with the other ids that its securities have had or will have. */
  readonly inputs: Inputs;
  readonly renames: RenameHistory;
  /** The last day for which any of its prices is recorded. */
  readonly lastPriced: Day;
  /** The first day for which a parent has yet to publish. */
  readonly parentsAwaitedFrom: Day;
  /** The day of the last level. Infinite for an index that goes on. */
  readonly lastDay: Day;
  /** Those of its series that have any disruption on record. */
  readonly disrupted: readonly string[];
}

export function contextOf(definition: Definition, facts: Facts): IndexContext {
  // The calendar was known when the index was defined, so an unknown one has had all of its rows cancelled.
  const calendar =
    facts.calendar(definition.calendar, revisionOf(definition)) ?? new Calendar(definition.calendar, WEEKDAYS_ONLY);
  return { definition, parameters: definition.parameters, calendar, facts };
}

/** An index's rules on one set of facts: which version holds on each day, and which days there are. */
export class ResolvedRules {
  /** Those in force. */
  readonly decisions: readonly Decision[];
  readonly launchDay: Day;
  /** One for each version, with the ids of its first day. */
  readonly periods: readonly [RulePeriod, ...RulePeriod[]];
  private readonly sheet: FactSheet;
  private readonly cessationDay: Day;
  /** A run asks for a day and its neighbours again and again, so the latest periods are kept. */
  private readonly recent = new Map<string, RulePeriod>();

  constructor(rules: IndexRules, recorded: FactSheet) {
    this.decisions = decisionsInForce(rules);
    this.launchDay = launchDay(rules);
    this.cessationDay = cessationDay(rules);
    const { calendar } = contextOf(rules.definition, new KnownFacts({ ...recorded, series: new Map() }));
    this.sheet = factsWithDecisions(recorded, this.decisions, calendar);
    const opening = (version: Version): RulePeriod => {
      // A revision that ignores corporate events ignores renames, though another version may have had them loaded.
      const followsEvents = securityRecordKindsOf(version.definition).includes('corporate-events');
      return this.periodOf(version, new RenameHistory(followsEvents ? this.sheet.records : {}), firstDayOf(version));
    };
    const [first, ...later] = versionsOf(rules);
    this.periods = [opening(first), ...later.map(opening)];
  }

  on(day: Day): RulePeriod {
    return this.withIdsOf(day, this.versionOn(day));
  }

  /** The version of a period, under the ids of a day. */
  withIdsOf(day: Day, { amendment }: Pick<RulePeriod, 'amendment'>): RulePeriod {
    const opening = this.periods.find((period) => period.amendment === amendment) ?? this.periods[0];
    const { renames } = opening;
    const renamedOn = renames.lastRenameBy(day);
    if (renamedOn === renames.lastRenameBy(firstDayOf(opening))) return opening;
    const key = `${amendment} ${renamedOn}`;
    let period = this.recent.get(key);
    if (!period) {
      period = this.periodOf(opening, renames, day);
      this.recent.set(key, period);
      for (const old of [...this.recent.keys()].slice(0, -PERIODS_KEPT)) this.recent.delete(old);
    }
    return period;
  }

  /** The index day after this one or, with none, the base date. */
  next(day: Day | undefined): Day {
    if (day === undefined) return toDay(this.periods[0].definition.baseDate);
    const { definition, calendar } = this.versionOn(day + 1).context;
    return indexDayAfter(definition, calendar, day);
  }

  /** The day of the level that follows that of a day, or the first if the day is not finite. Infinite if there is none. */
  nextLevelAfter(day: Day): Day {
    const next = this.next(Number.isFinite(day) ? day : undefined);
    return next > this.on(next).lastDay ? Infinity : next;
  }

  private versionOn(day: Day): RulePeriod {
    return this.periods.findLast(({ after }) => after < day) ?? this.periods[0];
  }

  private periodOf(version: Version, renames: RenameHistory, day: Day): RulePeriod {
    const { definition, amendment, after } = version;
    const methodology = methodologyOf(definition);
    const facts = new KnownFacts(renames.sheetOn(day, this.sheet), this.decisions, revisionOf(definition));
    const idOf = (name: string): string => (facts.isTicker(name) ? name : renames.idOn(day, name, firstDayOf(version)));
    const context = {
      ...contextOf(definition, facts),
      parameters: methodology.renames.inParameters(definition.parameters, idOf),
    };
    const { prices, rates = [], ticks = [], ...rest } = methodology.data.inputs(context);
    const inputs = {
      prices: renames.withAliases(prices),
      rates: renames.withAliases(rates),
      ticks: renames.withAliases(ticks),
      ...rest,
    };
    const read = new Set(dailySeriesOf(inputs));
    const lastOf = (name: string): Day => facts.series(name).lastKey;
    const lastFixing = rest.accrues === undefined ? -Infinity : lastOf(rest.accrues);
    const lastAccrued = Number.isFinite(lastFixing)
      ? indexDayAfter(definition, context.calendar, lastFixing)
      : -Infinity;
    // An estimate of a parent's level stands in for it, and moves its last day on.
    const awaited = [...(this.sheet.nextLevels ?? [])]
      .filter(([ticker]) => prices.includes(ticker))
      .map(([ticker, next]) => Math.max(next, lastOf(ticker) + 1));
    return {
      ...{ definition, amendment, after, context, inputs, renames },
      lastPriced: inputs.prices.reduce((last, name) => Math.max(last, lastOf(name)), lastAccrued),
      parentsAwaitedFrom: Math.min(...awaited),
      lastDay: Math.min(methodology.schedule.lastDay(context), this.cessationDay),
      disrupted: facts.disrupted.filter((series) => read.has(series)),
    };
  }
}

/** The day whose ids a version's definition uses: the base date, or the close from which it takes over. */
function firstDayOf({ definition, after }: Version): Day {
  return Number.isFinite(after) ? after : toDay(definition.baseDate);
}
