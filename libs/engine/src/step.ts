import { type Day, isoDate, toDay } from '@plumbline/calendar';
import {
  type Flag,
  type Focus,
  IndexStopped,
  type Level,
  methodologyOf,
  type Notice,
  type Setting,
  type Today,
  toPlaces,
  Trace,
  type TraceEntry,
  type Weight,
} from '@plumbline/methodologies';
import { indexDayAfter, tickersOf } from './catalogue';

/** Recorded with every publication. Raise it with any change that can alter a level or the shape of a state. */
export const ENGINE_VERSION = 1;

/** An index at one day's close: all that the next day needs of the past. Plain JSON data. */
export interface IndexState {
  readonly day: Day;
  /** The methodology's own. */
  readonly state: unknown;
  /** Tickers that have reached zero, and stay there. */
  readonly atZero: readonly string[];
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

export function nextIndexDay({ definition, calendar }: Setting, previous: IndexState | undefined): Day {
  return previous ? indexDayAfter(definition, calendar, previous.day) : toDay(definition.baseDate);
}

/** The one calculation path: back-tests, publications and explanations all determine a day here. */
export function determineDay(
  setting: Setting,
  day: Day,
  previous: IndexState | undefined,
  focus?: Focus,
): Determination {
  const { definition } = setting;
  const methodology = methodologyOf(definition);
  const trace = new Trace(focus);
  const amendment = focus && setting.facts.calendarAmendment(definition.calendar, day);
  if (amendment) trace.fact(`The calendar ${definition.calendar} is amended for this day.`, amendment);

  // Once every ticker is at zero there is nothing left to hold, and the formulas would divide by the level.
  const isSpent = previous && previous.atZero.length > 0 && previous.atZero.length === tickersOf(definition).length;
  const today: Today = { ...setting, day, trace, notices: [] };
  const state = !previous ? methodology.start(today) : isSpent ? previous.state : methodology.step(today, previous);

  const atZero = [...(previous?.atZero ?? [])];
  const levels = methodology.levels(state, definition).map((unrounded): DayLevel => {
    const { ticker } = unrounded;
    if (!atZero.includes(ticker) && !isPositive(unrounded, day)) atZero.push(ticker);
    const isZero = atZero.includes(ticker);
    if (isZero) trace.flag('zero level', 'A level at or below zero is published as zero, and stays there.', ticker);
    const flags = [...new Set(flagsOf(ticker, trace.flags).map(({ name }) => name))];
    return { ticker, level: toPlaces(isZero ? 0 : unrounded.value, definition.decimals), flags };
  });
  return { after: { day, state, atZero }, levels, flags: trace.flags, notices: today.notices, trace: trace.entries };
}

export function flagsOf(ticker: string, flags: readonly Flag[]): Flag[] {
  return flags.filter((flag) => (flag.ticker ?? ticker) === ticker);
}

export function weightsAt(
  { definition }: Pick<Setting, 'definition'>,
  after: IndexState,
  ticker: string,
): readonly Weight[] {
  return after.atZero.includes(ticker) ? [] : methodologyOf(definition).weights(after.state, definition, ticker);
}

function isPositive({ ticker, value }: Level, day: Day): boolean {
  if (!Number.isFinite(Number(value))) {
    throw new IndexStopped(`the inputs for ${isoDate(day)} give ${ticker} a level that is not a finite number`);
  }
  return Number(value) > 0;
}
