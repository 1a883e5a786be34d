import { BUILT_IN_CALENDARS, type Calendar, type Day, isoDate, toDay } from '@plumbline/calendar';
import {
  type Definition,
  type DefinitionFault,
  type Facts,
  isIndexRic,
  methodologyOf,
  revisionOf,
} from '@plumbline/methodologies';
import { compareText, quoted } from '@plumbline/refusal';
import { everyVersionOf, type IndexRules } from './index-rules';

export function tickersOf(definition: Definition): readonly string[] {
  return methodologyOf(definition).definition.tickers(definition);
}

/** The tickers that have holdings of their own. An index's return types all share one set. */
export function holdersOf(definition: Definition): readonly string[] {
  return tickersOf(definition).slice(0, methodologyOf(definition).definition.isFamily ? undefined : 1);
}

/** The names that a definition would read as published levels, if an index has them as tickers. */
export function parentNamesOf(definition: Definition): readonly string[] {
  return methodologyOf(definition).definition.parents(definition.parameters);
}

/** The same, for every version of an index. */
export function parentTickersOf(rules: IndexRules): string[] {
  return [...new Set(everyVersionOf(rules).flatMap(({ definition }) => parentNamesOf(definition)))];
}

export function indexDayAfter(definition: Definition, calendar: Calendar, day: Day): Day {
  return methodologyOf(definition).schedule.dayAfter(calendar, day);
}

/** A set of definitions, and how they depend on each other. */
export class Catalogue {
  private readonly definitions: readonly Definition[];
  private readonly owners = new Map<string, Definition>();

  /** A later definition replaces an earlier one with its id. */
  constructor(definitions: readonly Definition[]) {
    const byId = new Map(definitions.map((definition) => [definition.id, definition]));
    this.definitions = [...byId.values()].sort((a, b) => compareText(a.id, b.id));
    for (const definition of this.definitions) {
      for (const ticker of tickersOf(definition)) this.owners.set(ticker, definition);
    }
  }

  parentsOf(definition: Definition): Definition[] {
    return parentNamesOf(definition).flatMap((name) => this.owners.get(name) ?? []);
  }

  /** These definitions and their ancestors, each after its parents. */
  parentsFirst(wanted: readonly Definition[] = this.definitions): Definition[] {
    const seen = new Set<string>();
    const visit = (definition: Definition): Definition[] => {
      if (seen.has(definition.id)) return [];
      seen.add(definition.id);
      return [...this.parentsOf(definition).flatMap(visit), definition];
    };
    return wanted.flatMap(visit);
  }

  /** These definitions in groups, each of which depends only on those before it. */
  generations(wanted: readonly Definition[]): Definition[][] {
    const depths = new Map<string, number>();
    for (const definition of this.parentsFirst(wanted))
      depths.set(definition.id, Math.max(0, ...this.parentsOf(definition).map(({ id }) => (depths.get(id) ?? 0) + 1)));
    return [...new Set(depths.values())]
      .sort((a, b) => a - b)
      .map((depth) => wanted.filter(({ id }) => depths.get(id) === depth));
  }

  /** What is wrong with one of the definitions, given the others and the calendars. */
  faultIn(definition: Definition, facts: Facts): DefinitionFault | undefined {
    return this.takenName(definition) ?? this.cycleThrough(definition) ?? calendarFault(definition, facts);
  }

  private takenName(definition: Definition): DefinitionFault | undefined {
    const namesOf = (each: Definition): string[] => [each.id, ...tickersOf(each), ...Object.values(each.rics ?? {})];
    const names = new Set(namesOf(definition));
    for (const other of this.definitions) {
      const taken = other.id !== definition.id && namesOf(other).find((name) => names.has(name));
      if (taken) {
        const path = [taken === definition.id ? 'id' : isIndexRic(taken) ? 'rics' : 'parameters'];
        return { path, problem: `uses the name ${taken}, which belongs to the index ${other.id}` };
      }
    }
    return undefined;
  }

  private cycleThrough(
    definition: Definition,
    trail: readonly string[] = [definition.id],
  ): DefinitionFault | undefined {
    for (const parent of this.parentsOf(definition)) {
      const longer = [...trail, parent.id];
      if (parent.id === trail[0]) {
        return { path: ['parameters', 'parent'], problem: `makes a cycle of parents: ${longer.join(' → ')}` };
      }
      const fault = trail.includes(parent.id) ? undefined : this.cycleThrough(parent, longer);
      if (fault) return fault;
    }
    return undefined;
  }
}

function calendarFault(definition: Definition, facts: Facts): DefinitionFault | undefined {
  const calendar = facts.calendar(definition.calendar, revisionOf(definition));
  if (!calendar) {
    const builtIn = [...BUILT_IN_CALENDARS.keys()].join(', ');
    const problem = `must be ${builtIn} or a calendar that has been imported, but is ${quoted(definition.calendar)}`;
    return { path: ['calendar'], problem };
  }
  const baseDay = toDay(definition.baseDate);
  if (baseDay < calendar.firstDay) {
    return { path: ['baseDate'], problem: `is before ${isoDate(calendar.firstDay)}, when ${calendar.name} starts` };
  }
  if (indexDayAfter(definition, calendar, baseDay - 1) !== baseDay) {
    return {
      path: ['baseDate'],
      problem: `must be an index day, but ${calendar.name} is closed on ${definition.baseDate}`,
    };
  }
  return undefined;
}
