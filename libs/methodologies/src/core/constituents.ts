import type { Day } from '@plumbline/calendar';
import type { Definition } from './definition';
import type { Facts, SecurityRecordKind } from './facts';
import type { Focus } from './trace';

/** Why a security is in an index or out of it. */
export interface InclusionReasons {
  /** The reference dates whose rules decided it: that of the holdings in force, and any since. */
  readonly reviewedOn: readonly Day[];
  /** Sentences on what those reviews do not show. */
  readonly reasons: readonly string[];
}

/** The securities that an index holds. */
export interface Constituents<Parameters, State> {
  /** The records that it reads. They are loaded before its inputs are asked for. */
  readonly recordKinds: readonly SecurityRecordKind[];
  /** Further kinds, of which it reads only the records of its own series. */
  readonly ownRecordKinds?: readonly SecurityRecordKind[];
  /** Whether the committee may name this id in an override, though it is none of the index's inputs. */
  canHold(facts: Facts, id: string): boolean;
  /** Series that a state goes on reading, whatever the reference data now says. */
  heldSeries(state: State): readonly string[];
  inclusionReasons(state: State, definition: Definition<Parameters>, focus: Required<Focus>): InclusionReasons;
}
