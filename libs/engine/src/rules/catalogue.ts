import { BUILT_IN_CALENDARS, type Calendar, type Day, isoDate, toDay } from '@plumbline/calendar';
import {
  type Definition,
  type DefinitionFault,
  type Facts,
  isIndexRic,
  methodologyOf,
  parentNamesOf,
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

export { parentNamesOf };

/** The names that any version of an index would read as published levels, if an index has them as tickers. */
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

  private cycleThrough(definition: Definition): DefinitionFault | undefined {
    // Many paths may lead to one ancestor, and it is searched once.
    const seen = new Set<string>();
    const pathFrom = (index: Definition): string[] | undefined => {
      if (index.id === definition.id) return [index.id];
      if (seen.has(index.id)) return undefined;
      seen.add(index.id);
      for (const parent of this.parentsOf(index)) {
        const rest = pathFrom(parent);
        if (rest) return [index.id, ...rest];
      }
      return undefined;
    };
    for (const name of parentNamesOf(definition)) {
      const parent = this.owners.get(name);
      const cycle = parent && pathFrom(parent);
      if (cycle) {
        const path = ['parameters', ...(pathTo(name, definition.parameters) ?? [])];
        return { path, problem: `makes a cycle of parents: ${[definition.id, ...cycle].join(' → ')}` };
      }
    }
    return undefined;
  }
}

/** Where a name stands among parameters, as a value or as a key. */
function pathTo(name: string, value: unknown): string[] | undefined {
  if (typeof value !== 'object' || value === null) return value === name ? [] : undefined;
  for (const [key, inner] of Object.entries(value)) {
    const rest = pathTo(name, inner) ?? (key === name ? [] : undefined);
    if (rest) return [key, ...rest];
  }
  return undefined;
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
