import type { DivisorMethod } from '../divisor/divisor-method';
import type { Calculation } from './calculation';
import type { Constituents } from './constituents';
import type { DataRequirements } from './data-requirements';
import type { DefinitionRules } from './definition-rules';
import type { Disclosure } from './disclosure';
import type { Indicative } from './indicative';
import type { Overrides } from './overrides';
import type { Renames } from './renames';
import type { Correction } from './revisions';
import type { Schedule } from './schedule';

/**
 * A rulebook as a fold over index days. Every part must be stated: one that does not apply is `undefined`.
 *
 * `State` is plain JSON data, and is never changed in place. It carries whatever was read of earlier days, so that a
 * step takes only new values from the facts and a late correction cannot reach it. A step reads no price dated after
 * its own day.
 */
export interface Methodology<Parameters = unknown, State = unknown> {
  readonly definition: DefinitionRules<Parameters>;
  readonly data: DataRequirements<Parameters, State>;
  readonly schedule: Schedule<Parameters>;
  readonly calculation: Calculation<Parameters, State>;
  readonly overrides: Overrides<Parameters, State>;
  readonly renames: Renames<Parameters, State>;
  readonly disclosure: Disclosure<Parameters>;
  /** All the differences between its revisions, by name. */
  readonly corrections: Readonly<Record<string, Correction>>;
  /** For an index that holds securities. */
  readonly constituents: Constituents<Parameters, State> | undefined;
  /** For an index that is calculated with a divisor. */
  readonly divisor: DivisorMethod<State> | undefined;
  /** For an index that has a level during the day. */
  readonly indicative: Indicative<Parameters, State> | undefined;
}
