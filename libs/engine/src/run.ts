import { type Day, isoDate } from '@plumbline/calendar';
import { type Flag, type Focus, IndexStopped, type Notice, type TraceEntry } from '@plumbline/methodologies';
import { listed } from '@plumbline/refusal';
import { Course } from './course';
import type { Mandate } from './decisions';
import type { FactSheet } from './fact-sheet';
import { type Clearance, type Concern, delayConcerns, Gate } from './gate';
import { type DayLevel, determineDay, type IndexState } from './step';

/** A stretch of index days to determine. Plain data, so that it can be sent to another thread. */
export interface RunRequest extends Mandate {
  readonly facts: FactSheet;
  /** Absent for a run from the base date. */
  readonly previous?: IndexState;
  /** The run ends here at the latest, and sooner if the prices do. */
  readonly through?: Day;
  /** The days up to `through` have been published, so they are due whatever prices were loaded. */
  readonly isReplay?: boolean;
  /** Keeps the state of the last index day on or before each of these. They are in order. */
  readonly keepStatesAt?: readonly Day[];
  /** Without it, no day waits for anyone: a back-test, a preview and a replay have no sign-off. */
  readonly clearance?: Clearance;
  /** Traces the day `through`. */
  readonly focus?: Focus;
}

export interface RunDay {
  readonly day: Day;
  readonly levels: readonly DayLevel[];
  readonly notices: readonly Notice[];
  readonly isLive: boolean;
  readonly amendment: number;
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
  /** What the day `next` waits for. */
  readonly waits: readonly Concern[];
  readonly traced?: { readonly entries: readonly TraceEntry[]; readonly flags: readonly Flag[] };
}

/** Folds over the index days. A day that cannot be determined, or must wait, ends the run. The days before it stand. */
export function runIndex(request: RunRequest): RunResult {
  const { through = Infinity, keepStatesAt = [], focus, clearance } = request;
  const course = new Course(request, request.facts);
  const isDue = (day: Day): boolean =>
    day <= Math.min(request.isReplay ? through : course.on(day).lastPriced, course.on(day).lastDay);

  const days: RunDay[] = [];
  const states: IndexState[] = [];
  let { previous } = request;
  let day = course.next(previous?.day);
  let traced: RunResult['traced'];
  let waits: readonly Concern[] = [];
  let stop = !previous && !isDue(day) && day <= through ? noPrices(course.on(day).inputs.prices, day) : undefined;
  try {
    while (day <= through && isDue(day)) {
      const { setting, lastPriced } = course.on(day);
      const isLive = day >= course.launchDay;
      const gate = clearance && isLive ? new Gate(setting, request, day, day >= lastPriced) : undefined;
      waits = clearance ? delayConcerns(clearance, day) : [];
      if (waits.length > 0) break;
      const { after, levels, notices, flags, trace } = determineDay(course, {
        day,
        previous,
        watch: gate,
        focus: day === through ? focus : undefined,
      });
      waits = clearance && gate ? gate.concerns(notices, !previous, clearance) : [];
      if (waits.length > 0) break;

      const next = course.next(day);
      days.push({ day, levels, notices, isLive, amendment: after.amendment });
      if (keepStatesAt.some((at) => at >= day && at < next)) states.push(after);
      if (focus && day === through) traced = { entries: trace, flags };
      [previous, day] = [after, next];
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
    isNextDue: isDue(day),
    hasEnded: day > course.on(day).lastDay,
    stop,
    waits,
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
