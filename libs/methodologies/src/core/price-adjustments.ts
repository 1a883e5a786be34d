import { isoDate } from '@plumbline/calendar';
import { IndexStopped } from './index-stopped';
import type { CorporateEvent } from './securities';

/** What an event makes of the previous price. */
export function adjustedPrice(price: number, event: CorporateEvent): number {
  switch (event.type) {
    case 'split':
      return price / event.ratio;
    case 'rights':
      return event.price < price ? (price + event.ratio * event.price) / (1 + event.ratio) : price;
    case 'special-dividend':
      return lessPayment(price, event.amount, event);
    default:
      return price;
  }
}

export function lessPayment(price: number, amount: number, { id, type, day }: CorporateEvent): number {
  if (amount < price) return price - amount;
  throw new IndexStopped(
    `the ${type} of ${id} on ${isoDate(day)} is worth ${amount}, which is not below its price of ${price}`,
  );
}

export function describeEvent(event: CorporateEvent): string {
  switch (event.type) {
    case 'acquisition':
    case 'deletion':
      return `${event.type} at ${event.price ?? 'the last close'}`;
    case 'split':
      return `split into ${event.ratio} for 1`;
    case 'rights':
      return `rights to ${event.ratio} for 1 at ${event.price}`;
    case 'spin-off':
      return `spin-off of ${event.ratio} ${event.other} for 1`;
    case 'dividend':
    case 'special-dividend':
      return `${event.type} of ${event.amount}`;
    case 'rename':
      return `rename to ${event.other}`;
    default:
      return event.type;
  }
}
