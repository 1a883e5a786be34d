import type { Calendar, Day } from '@plumbline/calendar';
import type { ZodType } from 'zod';
import type { Definition, DefinitionFault } from './definition';
import type { Facts } from './facts';
import type { Trace } from './trace';

/** An index, with the calendar and the facts that it runs on. */
export interface Setting<Parameters = unknown> {
  readonly definition: Definition<Parameters>;
  readonly parameters: Parameters;
  readonly calendar: Calendar;
  readonly facts: Facts;
}

/** The index day that is being determined. */
export interface Today<Parameters = unknown> extends Setting<Parameters> {
  readonly day: Day;
  readonly trace: Trace;
}

export interface Previous<State> {
  readonly day: Day;
  readonly state: State;
}

/** The series that an index reads. */
export interface Inputs {
  /** A run ends on the last day for which any of these is recorded. */
  readonly prices: readonly string[];
  /** Rates, FX rates and supplied estimates. */
  readonly rates?: readonly string[];
  readonly ticks?: readonly string[];
}

/** Unrounded, unless the rulebook carries a rounded level. Text keeps a decimal level exact. */
export interface Level {
  readonly ticker: string;
  readonly value: number | string;
}

export interface Weight {
  readonly id: string;
  readonly weight: number;
  /** Units, index shares or face amount. */
  readonly units?: number;
  readonly price?: number;
}

export const CASH = 'CASH';

/**
 * A rulebook as a fold over index days.
 *
 * `State` is plain JSON data, and is never changed in place. It carries whatever was read of earlier days, so that a
 * step takes only new values from the facts and a late correction cannot reach it. A step reads no price dated after
 * its own day.
 */
export interface Methodology<Parameters = unknown, State = unknown> {
  readonly parameters: ZodType<Parameters>;
  readonly rebalancesDaily: boolean;
  /** Checks that need the whole definition. */
  faultIn?(definition: Definition<Parameters>): DefinitionFault | undefined;
  /** By default, the definition's id. */
  tickers?(definition: Definition<Parameters>): readonly string[];
  /** Series that are another index's published levels, if an index has that ticker. */
  parents?(parameters: Parameters): readonly string[];

  inputs(setting: Setting<Parameters>): Inputs;
  /** The earliest day that the next steps ask a value for. By default, the previous index day or the base date. */
  readsFrom?(setting: Setting<Parameters>, previous: Previous<State> | undefined): Day | undefined;

  start(today: Today<Parameters>): State;
  step(today: Today<Parameters>, previous: Previous<State>): State;

  levels(state: State, definition: Definition<Parameters>): readonly Level[];
  /** The holdings that go into the next index day, valued at this day's close. */
  weights(state: State, definition: Definition<Parameters>, ticker: string): readonly Weight[];
}

/** The rules cannot give a level. The message says what is missing. */
export class IndexStopped extends Error {
  override readonly name = 'IndexStopped';
}
