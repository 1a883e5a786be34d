import type { DayContext, Previous } from './context';
import type { Definition } from './definition';
import type { Level, Weight } from './results';

/** The rulebook's formulas. */
export interface Calculation<Parameters, State> {
  /** The state at the close of the base date. */
  start(today: DayContext<Parameters>): State;
  step(today: DayContext<Parameters>, previous: Previous<State>): State;
  levels(state: State, definition: Definition<Parameters>): readonly Level[];
  /** The holdings that go into the next index day, valued at this day's close. */
  weights(state: State, definition: Definition<Parameters>, ticker: string): readonly Weight[];
}
