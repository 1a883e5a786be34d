import type { Calendar, Day } from '@plumbline/calendar';
import type { ZodType } from 'zod';
import type { DivisorMethod } from '../divisor/basket';
import type { Definition, DefinitionFault } from './definition';
import type { Facts, SecurityRecordKind } from './facts';
import type { KeyDates, Notice } from './notices';
import type { Recomposition } from './recomposition';
import type { Focus, Trace } from './trace';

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
  readonly notices: Notice[];
  /** Present on a day that is being published live. */
  readonly watch?: Watch;
}

/** Hears of inputs that a person should look at before a live level goes out. */
export interface Watch {
  /** `from` is the previous price, adjusted for corporate events. */
  moved(series: string, from: number, to: number): void;
  carried(series: string): void;
  /** A rate that may yet be published for the day that it was asked for. */
  awaited(series: string, day: Day): void;
}

export interface Previous<State> {
  readonly day: Day;
  readonly state: State;
}

/** The series that an index reads. */
export interface Inputs {
  /** A run ends on the last day for which any of these is recorded. */
  readonly prices: readonly string[];
  /** Rates, FX rates, supplied estimates, and other series that do not prolong a run. */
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
  /** The part of a bond's price that is accrued interest. */
  readonly accrued?: number;
  readonly pricedOn?: Day;
}

export const CASH = 'CASH';

/** Why a security is in an index or out of it. */
export interface Standing {
  /** The reference dates whose rules decided it: that of the holdings in force, and any since. */
  readonly reviewedOn: readonly Day[];
  /** Sentences on what those reviews do not show. */
  readonly reasons: readonly string[];
}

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
  /** Checks on a new version that takes over after a day. */
  faultInAmendment?(
    definition: Definition<Parameters>,
    before: Definition<Parameters>,
    after: Day,
  ): DefinitionFault | undefined;
  /** By default, the definition's id. */
  tickers?(definition: Definition<Parameters>): readonly string[];
  /** Whether each ticker has holdings of its own. */
  readonly isFamily?: boolean;
  /** Series that are another index's published levels, if an index has that ticker. */
  parents?(parameters: Parameters): readonly string[];

  /** The next index day. By default, the calendar's next open day. */
  dayAfter?(calendar: Calendar, day: Day): Day;
  /** The day of the last level, for an index that ends by its own rules. */
  lastDay?(setting: Setting<Parameters>): Day;
  /** The updates that take effect in a year. */
  keyDates?(setting: Setting<Parameters>, year: number): readonly KeyDates[];

  /** The records that it reads. They are loaded before `inputs` is asked. */
  readonly reference?: readonly SecurityRecordKind[];
  inputs(setting: Setting<Parameters>): Inputs;
  /** Series that a state goes on reading, whatever the reference data now says. */
  heldSeries?(state: State): readonly string[];
  /** The earliest day that the steps up to `through` ask a value for. By default, the previous day or the base date. */
  readsFrom?(setting: Setting<Parameters>, previous: Previous<State> | undefined, through: Day): Day;

  start(today: Today<Parameters>): State;
  step(today: Today<Parameters>, previous: Previous<State>): State;

  levels(state: State, definition: Definition<Parameters>): readonly Level[];
  /** The holdings that go into the next index day, valued at this day's close. */
  weights(state: State, definition: Definition<Parameters>, ticker: string): readonly Weight[];

  /** The state with a level set by judgement, from which later days go on. */
  withLevel(state: State, definition: Definition<Parameters>, level: { ticker: string; value: number }): State;
  /** The changes of holdings that it can take. */
  readonly recompositions: readonly Recomposition['kind'][];
  recompose?(today: Today<Parameters>, state: State, change: Recomposition): State;
  /** Fits a state to a new version of the definition, at the same close and level. `today` has the new version. */
  adopt?(today: Today<Parameters>, state: State, before: Parameters): State;

  /** For an index that is calculated with a divisor. */
  readonly divisor?: DivisorMethod<State>;
  /** The first ticker's level during a day, from the previous close and each series' latest tick, where it has one. */
  indicative?(
    today: Today<Parameters>,
    previous: Previous<State>,
    latest: (series: string) => number | undefined,
  ): number;

  standing?(state: State, definition: Definition<Parameters>, focus: Required<Focus>): Standing;
}

/** The rules cannot give a level. The message says what is missing. */
export class IndexStopped extends Error {
  override readonly name = 'IndexStopped';
}
