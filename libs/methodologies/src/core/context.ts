import type { Calendar, Day } from '@plumbline/calendar';
import type { Definition } from './definition';
import type { Facts } from './facts';
import type { IndexChange } from './index-changes';
import type { Trace } from './trace';
import type { Watch } from './watch';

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
  /** Present on a day that is being published live, or shown before a sign-off. */
  readonly watch?: Watch;
}

export interface Previous<State> {
  readonly day: Day;
  readonly state: State;
}
