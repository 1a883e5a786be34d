import type { Day } from '@plumbline/calendar';
import type { ZodType } from 'zod';
import type { Definition, DefinitionFault } from './definition';

/** What a definition of this methodology may say, and the names that follow from it. */
export interface DefinitionRules<Parameters> {
  readonly parameters: ZodType<Parameters>;
  /** Checks that need the whole definition. */
  faultIn(definition: Definition<Parameters>): DefinitionFault | undefined;
  /** Checks on a new version that takes over after a day. */
  faultInAmendment(
    definition: Definition<Parameters>,
    before: Definition<Parameters>,
    after: Day,
  ): DefinitionFault | undefined;
  tickers(definition: Definition<Parameters>): readonly string[];
  /** Whether each ticker has holdings of its own. */
  readonly isFamily: boolean;
  /** Series that are another index's published levels, if an index has that ticker. */
  parents(parameters: Parameters): readonly string[];
  /** It was released reading recorded series alone, so it has parents only where a definition says `readsTickers`. */
  readonly predatesTickers?: true;
  /** For a methodology that was added after the first release. */
  readonly firstRevision?: number;
}

/** An index whose one ticker is its id, with no parent, and no check beyond those of its parameters. */
export function singleTicker<Parameters>(parameters: ZodType<Parameters>): DefinitionRules<Parameters> {
  return {
    parameters,
    faultIn: () => undefined,
    faultInAmendment: () => undefined,
    tickers: ({ id }) => [id],
    isFamily: false,
    parents: () => [],
  };
}
