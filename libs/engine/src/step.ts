import { type Day, isoDate } from '@plumbline/calendar';
import {
  type DayContext,
  type Flag,
  type Focus,
  type IndexChange,
  IndexStopped,
  type Level,
  methodologyOf,
  type Previous,
  publishedLevel,
  Trace,
  type TraceEntry,
  unknownRevisionIn,
  type Watch,
  type Weight,
} from '@plumbline/methodologies';
import { stateWithDecisions } from './decisions/apply-decisions';
import { flagDisruptions } from './disruption-flags';
import { openingState } from './opening-state';
import { tickersOf } from './rules/catalogue';
import { type IndexRules, versionOn } from './rules/index-rules';
import type { ResolvedRules } from './rules/resolved-rules';

/**
 * Keys the snapshots. Raise it when the shape of a state changes, so that they are calculated anew. A change that can
 * alter a level is a new revision instead.
 */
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
  readonly indexChanges: readonly IndexChange[];
  /** Empty without a focus. */
  readonly trace: readonly TraceEntry[];
}

export interface DayRequest {
  readonly day: Day;
  readonly previous: IndexState | undefined;
  readonly focus?: Focus;
  readonly watch?: Watch;
  /** The rules that gave `previous`, if they are other than those of this day. */
  readonly adoptedFrom?: ResolvedRules;
}

/** The one calculation path: back-tests, publications, previews and explanations all determine a day here. */
export function determineDay(resolved: ResolvedRules, request: DayRequest): Determination {
  const { day, previous, focus, watch, adoptedFrom } = request;
  const { context, amendment, disrupted } = resolved.on(day);
  const { definition } = context;
  const unknownRevision = unknownRevisionIn(definition);
  if (unknownRevision) throw new IndexStopped(unknownRevision);
  const methodology = methodologyOf(definition);
  const trace = new Trace(focus);
  const amended = focus && context.facts.calendarAmendment(definition.calendar, day);
  if (amended) trace.fact(`The calendar ${definition.calendar} is amended for this day.`, amended);

  const today: DayContext = { ...context, day, trace, watch, indexChanges: [] };
  const state = previous
    ? stepFrom(resolved, today, previous, adoptedFrom)
    : stateWithDecisions(today, day - 1, methodology.calculation.start(today), resolved.decisions);
  flagDisruptions(today, state, disrupted);

  const atZero = [...(previous?.atZero ?? [])];
  const levels = methodology.calculation.levels(state, definition).map((unrounded): DayLevel => {
    const { ticker } = unrounded;
    if (!atZero.includes(ticker) && !isPositive(unrounded, day)) atZero.push(ticker);
    const isZero = atZero.includes(ticker);
    if (isZero) trace.flag('zero level', 'A level at or below zero is published as zero, and stays there.', ticker);
    const flags = [...new Set(flagsOf(ticker, trace.flags).map(({ name }) => name))];
    return { ticker, level: publishedLevel(isZero ? 0 : unrounded.value, definition), flags };
  });
  if (definition.tick !== undefined) trace.note(`A level is published as the nearest multiple of ${definition.tick}.`);
  return {
    after: { day, state, atZero, amendment },
    levels,
    flags: trace.flags,
    indexChanges: today.indexChanges,
    trace: trace.entries,
  };
}

function stepFrom(
  resolved: ResolvedRules,
  today: DayContext,
  previous: IndexState,
  adoptedFrom?: ResolvedRules,
): unknown {
  // Once every ticker is at zero there is nothing left to hold, and the formulas would divide by the level.
  if (previous.atZero.length > 0 && previous.atZero.length === tickersOf(today.definition).length)
    return previous.state;
  const state = stateBefore(resolved, today, previous, adoptedFrom);
  const calculated = methodologyOf(today.definition).calculation.step(today, { day: previous.day, state });
  return stateWithDecisions(today, previous.day, calculated, resolved.decisions);
}

function stateBefore(
  resolved: ResolvedRules,
  today: DayContext,
  previous: IndexState,
  adoptedFrom?: ResolvedRules,
): unknown {
  const { context } = (adoptedFrom ?? resolved).on(previous.day);
  const isOtherVersion = adoptedFrom !== undefined || previous.amendment !== resolved.on(today.day).amendment;
  return openingState(resolved, today, { ...previous, context, isOtherVersion });
}

/** The day after a close, and that close's state as it opens: for what is shown before the day is determined. */
export function nextOpening(
  resolved: ResolvedRules,
  previous: IndexState,
): { today: DayContext; previous: Previous<unknown> } {
  const day = resolved.next(previous.day);
  const today = { ...resolved.on(day).context, day, trace: new Trace(), indexChanges: [] };
  const { context } = resolved.on(previous.day);
  return {
    today,
    previous: {
      day: previous.day,
      state: openingState(resolved, today, { ...previous, context, isOtherVersion: false }),
    },
  };
}

export function flagsOf(ticker: string, flags: readonly Flag[]): Flag[] {
  return flags.filter((flag) => (flag.ticker ?? ticker) === ticker);
}

export function weightsAt(rules: IndexRules, after: IndexState, ticker: string): readonly Weight[] {
  const { definition } = versionOn(rules, after.day);
  return after.atZero.includes(ticker)
    ? []
    : methodologyOf(definition).calculation.weights(after.state, definition, ticker);
}

function isPositive({ ticker, value }: Level, day: Day): boolean {
  if (!Number.isFinite(Number(value))) {
    throw new IndexStopped(`the inputs for ${isoDate(day)} give ${ticker} a level that is not a finite number`);
  }
  return Number(value) > 0;
}
