import { Calendar, type Day, isoDate, WEEKDAYS_ONLY } from '@plumbline/calendar';
import {
  type Definition,
  type Facts,
  type Flag,
  type Focus,
  IndexStopped,
  methodologyOf,
  type Notice,
  type Setting,
  type TraceEntry,
} from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import type { FactSheet } from './fact-sheet';
import { KnownFacts } from './known-facts';
import { type DayLevel, determineDay, type IndexState, nextIndexDay } from './step';

/** A stretch of index days to determine. Plain data, so that it can be sent to another thread. */
export interface RunRequest {
  readonly definition: Definition;
  readonly facts: FactSheet;
  /** Absent for a run from the base date. */
  readonly previous?: IndexState;
  /** The run ends here at the latest, and sooner if the prices do. */
  readonly through?: Day;
  /** The days up to `through` have been published, so they are due whatever prices were loaded. */
  readonly isReplay?: boolean;
  /** Keeps the state of the last index day on or before each of these. They are in order. */
  readonly keepStatesAt?: readonly Day[];
  /** Traces the day `through`. */
  readonly focus?: Focus;
}

export interface RunDay {
  readonly day: Day;
  readonly levels: readonly DayLevel[];
  readonly notices: readonly Notice[];
}

export interface Stop {
  readonly day: Day;
  readonly reason: string;
}

export interface RunResult {
  readonly days: readonly RunDay[];
  /** Those that were asked for, and always the last day's. */
  readonly states: readonly IndexState[];
  /** The first index day that was not determined. */
  readonly next: Day;
  /** Whether prices are recorded for `next` or later. */
  readonly isNextDue: boolean;
  /** Whether the index has had its last level. */
  readonly hasEnded: boolean;
  readonly stop?: Stop;
  readonly traced?: { readonly entries: readonly TraceEntry[]; readonly flags: readonly Flag[] };
}

export function settingOf(definition: Definition, facts: Facts): Setting {
  // The calendar was known when the index was defined, so an unknown one has had all of its rows cancelled.
  const calendar = facts.calendar(definition.calendar) ?? new Calendar(definition.calendar, WEEKDAYS_ONLY);
  return { definition, parameters: definition.parameters, calendar, facts };
}

/** Folds over the index days. A day that cannot be determined ends the run, and the days before it stand. */
export function runIndex(request: RunRequest): RunResult {
  const { through = Infinity, keepStatesAt = [], focus } = request;
  const setting = settingOf(request.definition, new KnownFacts(request.facts));
  const methodology = methodologyOf(setting.definition);
  const { prices } = methodology.inputs(setting);
  const lastDay = methodology.lastDay?.(setting) ?? Infinity;
  const lastPriced = request.isReplay
    ? through
    : prices.reduce((last, name) => Math.max(last, setting.facts.series(name).lastKey), -Infinity);

  const days: RunDay[] = [];
  const states: IndexState[] = [];
  let { previous } = request;
  let day = nextIndexDay(setting, previous);
  let traced: RunResult['traced'];
  let stop = !previous && day > lastPriced && day <= through ? noPrices(prices, day) : undefined;
  try {
    while (day <= Math.min(through, lastPriced, lastDay)) {
      const determined = determineDay(setting, day, previous, day === through ? focus : undefined);
      const next = nextIndexDay(setting, determined.after);
      previous = determined.after;
      days.push({ day, levels: determined.levels, notices: determined.notices });
      if (keepStatesAt.some((at) => at >= day && at < next)) states.push(previous);
      if (focus && day === through) traced = { entries: determined.trace, flags: determined.flags };
      day = next;
    }
  } catch (error) {
    if (!(error instanceof IndexStopped)) throw error;
    stop = { day, reason: error.message };
  }
  if (previous && days.length > 0 && states.at(-1) !== previous) states.push(previous);
  return {
    days,
    states,
    next: day,
    isNextDue: day <= Math.min(lastPriced, lastDay),
    hasEnded: day > lastDay,
    stop,
    traced,
  };
}

function noPrices(prices: readonly string[], day: Day): Stop {
  const names = listed(prices.length > 4 ? [...prices.slice(0, 3), 'any other security'] : prices, 'or');
  return {
    day,
    reason: `no price of ${names || 'any security'} is recorded on or after the base date, ${isoDate(day)}`,
  };
}
