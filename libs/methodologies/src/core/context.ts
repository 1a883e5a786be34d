import type { Calendar, Day } from '@plumbline/calendar';
import type { Definition } from './definition';
import type { Facts } from './facts';
import type { IndexChange } from './index-changes';
import type { Trace } from './trace';

/** An index, with the calendar and the facts that it runs on. */
export interface IndexContext<Parameters = unknown> {
  readonly definition: Definition<Parameters>;
  readonly parameters: Parameters;
  readonly calendar: Calendar;
  readonly facts: Facts;
}

/** The index day that is being determined. */
export interface DayContext<Parameters = unknown> extends IndexContext<Parameters> {
  readonly day: Day;
  readonly trace: Trace;
  readonly indexChanges: IndexChange[];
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
