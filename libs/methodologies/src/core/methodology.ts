import type { Calendar, Day } from '@plumbline/calendar';
import type { ZodType } from 'zod';
import type { DivisorMethod } from '../divisor/divisor-method';
import type { DayContext, IndexContext, Previous } from './context';
import type { Definition, DefinitionFault } from './definition';
import type { SecurityRecordKind } from './facts';
import type { HoldingsOverride } from './holdings-override';
import type { KeyDates } from './index-changes';
import type { Level, Weight } from './results';
import type { Focus } from './trace';

/** The series that an index reads. */
export interface Inputs {
  /** A run ends on the last day for which any of these is recorded. */
  readonly prices: readonly string[];
  /** Rates, FX rates, supplied estimates, and other series that do not prolong a run. */
  readonly rates?: readonly string[];
  readonly ticks?: readonly string[];
}

/** Why a security is in an index or out of it. */
export interface InclusionReasons {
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
  lastDay?(context: IndexContext<Parameters>): Day;
  /** The updates that take effect in a year. */
  keyDates?(context: IndexContext<Parameters>, year: number): readonly KeyDates[];

  /** The records that it reads. They are loaded before `inputs` is asked. */
  readonly reference?: readonly SecurityRecordKind[];
  inputs(context: IndexContext<Parameters>): Inputs;
  /** Series that a state goes on reading, whatever the reference data now says. */
  heldSeries?(state: State): readonly string[];
  /** The earliest day that the steps up to `through` ask a value for. By default, the previous day or the base date. */
  readsFrom?(context: IndexContext<Parameters>, previous: Previous<State> | undefined, through: Day): Day;

  start(today: DayContext<Parameters>): State;
  step(today: DayContext<Parameters>, previous: Previous<State>): State;

  levels(state: State, definition: Definition<Parameters>): readonly Level[];
  /** The holdings that go into the next index day, valued at this day's close. */
  weights(state: State, definition: Definition<Parameters>, ticker: string): readonly Weight[];

  /** The state with a level set by judgement, from which later days go on. */
  withLevel(state: State, definition: Definition<Parameters>, level: { ticker: string; value: number }): State;
  /** The changes of holdings that it can take. */
  readonly holdingsKinds: readonly HoldingsOverride['kind'][];
  withHoldingsOverride?(today: DayContext<Parameters>, state: State, change: HoldingsOverride): State;
  /** Fits a state to a new version of the definition, at the same close and level. `today` has the new version. */
  adopt?(today: DayContext<Parameters>, state: State, before: Parameters): State;

  /** For an index that is calculated with a divisor. */
  readonly divisor?: DivisorMethod<State>;
  /** The first ticker's level during a day, from the previous close and each series' latest tick, where it has one. */
  indicative?(
    today: DayContext<Parameters>,
    previous: Previous<State>,
    latest: (series: string) => number | undefined,
  ): number;

  inclusionReasons?(state: State, definition: Definition<Parameters>, focus: Required<Focus>): InclusionReasons;
}
