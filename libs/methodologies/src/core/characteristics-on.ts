import type { Day } from '@plumbline/calendar';
import type { Characteristics } from './characteristics';
import type { Facts } from './facts';

/** From the row that holds on a day. Empty for cash, and for a series that has no row. */
export function characteristicsOn({ equities, bonds }: Facts, id: string, day: Day): Characteristics {
  return (equities.on(id, day) ?? bonds.on(id, day))?.characteristics ?? {};
}
