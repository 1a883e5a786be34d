import { type Day, isoDate } from '@plumbline/calendar';
import {
  type Flag,
  type Focus,
  IndexStopped,
  type Level,
  methodologyOf,
  type Notice,
  type Today,
  toPlaces,
  Trace,
  type TraceEntry,
  type Watch,
  type Weight,
} from '@plumbline/methodologies';
import { tickersOf } from './catalogue';
import type { Course } from './course';
import { type Mandate, versionOn } from './decisions';
import { adopted, flagDisruptions, withJudgement } from './judgement';

/** Recorded with every publication. Raise it with any change that can alter a level or the shape of a state. */
export const ENGINE_VERSION = 1;

/** An index at one day's close: all that the next day needs of the past. Plain JSON data. */
export interface IndexState {
  readonly day: Day;
  /** The methodology's own. */
  readonly state: unknown;
  /** Tickers that have reached zero, and stay there. */
  readonly atZero: readonly string[];
  /** Which amendment of the definition made it, or 0. */
  readonly amendment: number;
}

export interface DayLevel {
  readonly ticker: string;
  /** With exactly the definition's `decimals` places. */
  readonly level: string;
  readonly flags: readonly string[];
}

export interface Determination {
  readonly after: IndexState;
  readonly levels: readonly DayLevel[];
  readonly flags: readonly Flag[];
  readonly notices: readonly Notice[];
  /** Empty without a focus. */
  readonly trace: readonly TraceEntry[];
}

export interface DayRequest {
  readonly day: Day;
  readonly previous: IndexState | undefined;
  readonly focus?: Focus;
  readonly watch?: Watch;
}

/** The one calculation path: back-tests, publications, previews and explanations all determine a day here. */
export function determineDay(course: Course, { day, previous, focus, watch }: DayRequest): Determination {
  const { setting, amendment, disrupted } = course.on(day);
  const { definition } = setting;
  const methodology = methodologyOf(definition);
  const trace = new Trace(focus);
  const amended = focus && setting.facts.calendarAmendment(definition.calendar, day);
  if (amended) trace.fact(`The calendar ${definition.calendar} is amended for this day.`, amended);

  const today: Today = { ...setting, day, trace, watch, notices: [] };
  const state = previous
    ? stepFrom(course, today, previous, amendment)
    : withJudgement(today, day - 1, methodology.start(today), course.decisions);
  flagDisruptions(today, state, disrupted);

  const atZero = [...(previous?.atZero ?? [])];
  const levels = methodology.levels(state, definition).map((unrounded): DayLevel => {
    const { ticker } = unrounded;
    if (!atZero.includes(ticker) && !isPositive(unrounded, day)) atZero.push(ticker);
    const isZero = atZero.includes(ticker);
    if (isZero) trace.flag('zero level', 'A level at or below zero is published as zero, and stays there.', ticker);
    const flags = [...new Set(flagsOf(ticker, trace.flags).map(({ name }) => name))];
    return { ticker, level: toPlaces(isZero ? 0 : unrounded.value, definition.decimals), flags };
  });
  return {
    after: { day, state, atZero, amendment },
    levels,
    flags: trace.flags,
    notices: today.notices,
    trace: trace.entries,
  };
}

function stepFrom(course: Course, today: Today, previous: IndexState, amendment: number): unknown {
  // Once every ticker is at zero there is nothing left to hold, and the formulas would divide by the level.
  if (previous.atZero.length > 0 && previous.atZero.length === tickersOf(today.definition).length)
    return previous.state;
  const state =
    previous.amendment === amendment
      ? previous.state
      : adopted(today, previous, course.on(previous.day).setting.parameters);
  const calculated = methodologyOf(today.definition).step(today, { day: previous.day, state });
  return withJudgement(today, previous.day, calculated, course.decisions);
}

export function flagsOf(ticker: string, flags: readonly Flag[]): Flag[] {
  return flags.filter((flag) => (flag.ticker ?? ticker) === ticker);
}

export function weightsAt(mandate: Mandate, after: IndexState, ticker: string): readonly Weight[] {
  const { definition } = versionOn(mandate, after.day);
  return after.atZero.includes(ticker) ? [] : methodologyOf(definition).weights(after.state, definition, ticker);
}

function isPositive({ ticker, value }: Level, day: Day): boolean {
  if (!Number.isFinite(Number(value))) {
    throw new IndexStopped(`the inputs for ${isoDate(day)} give ${ticker} a level that is not a finite number`);
  }
  return Number(value) > 0;
}
