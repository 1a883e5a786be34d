import type { Day } from '@plumbline/calendar';
import type { Facts } from './facts';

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

/** From the row that holds on a day. Empty for cash, and for a series that has no row. */
export function characteristicsOn({ equities, bonds }: Facts, id: string, day: Day): Characteristics {
  return (equities.on(id, day) ?? bonds.on(id, day))?.characteristics ?? {};
}
