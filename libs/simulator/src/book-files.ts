import { BUILT_IN_CALENDARS, Calendar, type Day, toDay, WEEKDAYS_ONLY } from '@plumbline/calendar';

/** A book's files as lines, by their paths within it. */
export type BookFiles = Map<string, readonly string[]>;

export interface Simulation {
  readonly seed: number;
  readonly baseDate: string;
  readonly lastDate: string;
}

/** An example definition, renamed so that nobody takes its levels for the real index's. */
export function simulatedDefinition(
  example: { readonly id: string; readonly name: string },
  changes: object,
): [string, string[]] {
  const definition = { ...example, name: `${example.name} (simulated)`, ...changes };
  return [`indexes/${example.id}.json`, [JSON.stringify(definition, null, 2)]];
}

export function builtInCalendar(name: string): Calendar {
  return new Calendar(name, BUILT_IN_CALENDARS.get(name) ?? WEEKDAYS_ONLY);
}

export function openDays(calendar: Calendar, first: Day, lastDate: string): Day[] {
  const last = toDay(lastDate);
  const days: Day[] = [];
  for (let day = calendar.next(first - 1); day <= last; day = calendar.next(day)) days.push(day);
  return days;
}
