/**
 * The files that subscribers get besides the levels and weights in CSV. `single-asset` needs holdings that are
 * rebalanced daily, `scheduled` nothing but weights and key dates, `equity` a divisor, and `bond` holdings of bonds.
 */
export type SubscriberFileSet = 'none' | 'single-asset' | 'scheduled' | 'equity' | 'bond';

/** What the users of an index are told. */
export interface Disclosure<Parameters> {
  /** Completes "The index measures …" in the benchmark statement. */
  readonly description: string;
  readonly subscriberFiles: SubscriberFileSet;
  /** For the benchmark statement: a sentence on each thing that stands in for one of the rulebook's inputs. */
  standIns(parameters: Parameters): readonly string[];
}
