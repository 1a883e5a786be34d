export const MARKETS = ['developed', 'emerging'] as const;

/** What describes a security to subscribers, from optional columns. No calculation reads it. */
export interface Characteristics {
  /** Its Reuters Instrument Code. */
  readonly ric?: string;
  readonly sector?: string;
  readonly region?: string;
  /** One of `MARKETS`. */
  readonly market?: string;
  readonly bondType?: string;
  readonly aggregateRating?: string;
}
