import { type Day, toDay } from '@plumbline/calendar';
import type { IndexContext, Previous } from './context';

/** The series that an index reads. */
export interface Inputs {
  /** A run ends on the last day for which any of these is recorded. */
  readonly prices: readonly string[];
  /** Rates, FX rates, supplied estimates, and other series that do not prolong a run. */
  readonly rates?: readonly string[];
  readonly ticks?: readonly string[];
  /** One of the rates, whose fixing gives the next index day's level. A run goes on to the day after its last. */
  readonly accrues?: string;
  /** What is missing, if the reference data names no prices at all. */
  readonly lacking?: string;
}

/** What the store must load for a run. */
export interface DataRequirements<Parameters, State> {
  inputs(context: IndexContext<Parameters>): Inputs;
  /** The earliest day that the steps up to `through` ask a value for. */
  readsFrom(context: IndexContext<Parameters>, previous: Previous<State> | undefined, through: Day): Day;
}

/** The `readsFrom` of an index that looks back no further than the previous index day. */
export function fromPreviousDay({ definition }: IndexContext, previous: Previous<unknown> | undefined): Day {
  return previous?.day ?? toDay(definition.baseDate);
}

/** The series that have one value a day: all but the ticks. */
export function dailySeriesOf({ prices, rates = [] }: Inputs): string[] {
  return [...prices, ...rates];
}
