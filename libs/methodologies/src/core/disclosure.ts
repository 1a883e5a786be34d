/** The files that subscribers get besides the levels and weights in CSV. `equity` needs a divisor, and `bond` holdings of bonds. */
export type SubscriberFileSet = 'none' | 'levels' | 'equity' | 'bond';

/** What the users of an index are told. */
export interface Disclosure {
  /** Completes "The index measures …" in the benchmark statement. */
  readonly description: string;
  readonly subscriberFiles: SubscriberFileSet;
}
