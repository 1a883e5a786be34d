import { type Day, FIRST_DAY, toDay, yearOf } from './day';
import { isWeekend } from './weekdays';

/** An `unscheduled_close` is no index day, but it was planned as one, so a roll of futures still counts it. */
export const SESSIONS = ['closed', 'early_close', 'open', 'unscheduled_close'] as const;
export type Session = (typeof SESSIONS)[number];

/** One that is added after a release could change published levels, so it names the first revision that has it. */
export type DatedException = readonly [date: string, session: Session, reason: string, since?: number];

/** What recurs every year, and the dates that depart from it. */
export interface CalendarRules {
  /** The first day for which the rules and exceptions are known to be right. */
  readonly firstDay: Day;
  holidays(year: number): readonly Day[];
  earlyCloses(year: number): readonly Day[];
  readonly exceptions: readonly DatedException[];
  /** The first revision that has this calendar. Before it, the name belongs to a calendar that was imported. */
  readonly since?: number;
}

/** A built-in calendar as one revision of the calculation knows it. */
export function rulesAtRevision(rules: CalendarRules | undefined, revision: number): CalendarRules | undefined {
  if (!rules || (rules.since ?? 1) > revision) return undefined;
  return { ...rules, exceptions: rules.exceptions.filter(([, , , since = 1]) => since <= revision) };
}

export const WEEKDAYS_ONLY: CalendarRules = {
  firstDay: FIRST_DAY,
  holidays: () => [],
  earlyCloses: () => [],
  exceptions: [],
};

/** A market's business days. An amendment prevails over a dated exception, and that over the yearly rules. */
export class Calendar {
  private readonly dated: ReadonlyMap<Day, Session>;
  private readonly years = new Map<number, ReadonlyMap<Day, Session>>();
  private planned: Calendar | undefined;

  constructor(
    readonly name: string,
    private readonly rules: CalendarRules,
    amendments: Iterable<readonly [Day, Session]> = [],
  ) {
    const exceptions = rules.exceptions.map(([date, session]): [Day, Session] => [toDay(date), session]);
    this.dated = new Map([...exceptions, ...amendments]);
  }

  get firstDay(): Day {
    return this.rules.firstDay;
  }

  session(day: Day): Session {
    return this.dated.get(day) ?? (isWeekend(day) ? 'closed' : (this.byRule(yearOf(day)).get(day) ?? 'open'));
  }

  isOpen(day: Day): boolean {
    const session = this.session(day);
    return session === 'open' || session === 'early_close';
  }

  /** The calendar as it was planned: open on the days of its unscheduled closures. */
  get scheduled(): Calendar {
    return (this.planned ??= new Calendar(
      this.name,
      this.rules,
      [...this.dated].map(([day, session]) => [day, session === 'unscheduled_close' ? 'open' : session]),
    ));
  }

  next(day: Day): Day {
    let next = day + 1;
    while (!this.isOpen(next)) next++;
    return next;
  }

  /** The open day that lies `count` open days before this day. */
  previous(day: Day, count: number = 1): Day {
    let previous = day;
    for (let left = count; left > 0; left--) previous = this.onOrBefore(previous - 1);
    return previous;
  }

  onOrBefore(day: Day): Day {
    let open = day;
    while (!this.isOpen(open)) open--;
    return open;
  }

  /** How many open days lie after one day, up to and including another. */
  openDaysBetween(after: Day, through: Day): number {
    let count = 0;
    for (let day = after + 1; day <= through; day++) if (this.isOpen(day)) count++;
    return count;
  }

  private byRule(year: number): ReadonlyMap<Day, Session> {
    let sessions = this.years.get(year);
    if (!sessions) {
      sessions = new Map([
        ...this.rules.earlyCloses(year).map((day): [Day, Session] => [day, 'early_close']),
        ...this.rules.holidays(year).map((day): [Day, Session] => [day, 'closed']),
      ]);
      this.years.set(year, sessions);
    }
    return sessions;
  }
}
