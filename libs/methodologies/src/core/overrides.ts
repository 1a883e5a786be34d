import type { DayContext, IndexContext } from './context';
import type { Definition } from './definition';
import type { HoldingsOverride } from './holdings-override';

/** How the committee's decisions change a state. */
export interface Overrides<Parameters, State> {
  /** The state with a level set by judgement, from which later days go on. */
  withLevel(state: State, definition: Definition<Parameters>, level: { ticker: string; value: number }): State;
  /** Undefined for an index whose holdings cannot be overridden. */
  readonly holdings: HoldingsOverrides<Parameters, State> | undefined;
  /** Fits a state to a new version of the definition, at the same close and level. `today` has the new version. */
  adopt(today: DayContext<Parameters>, state: State, before: IndexContext<Parameters>): State;
}

export interface HoldingsOverrides<Parameters, State> {
  readonly kinds: readonly HoldingsOverride['kind'][];
  apply(today: DayContext<Parameters>, state: State, override: HoldingsOverride): State;
}
