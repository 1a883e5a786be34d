import { type Day, isoDate } from '@plumbline/calendar';
import { describeEvent } from '../core/price-adjustments';
import { renamedItems, type Renaming } from '../core/renames';
import type { Adjustment } from './corporate-events';
import type { Holding } from './holding';

/** A security that joined or left between rebalances. It is kept so that `explain --id` can say why. */
export interface Change {
  readonly id: string;
  readonly day: Day;
  /** Completes "It …". */
  readonly what: string;
}

export function changesBy(adjustments: readonly Adjustment[]): Change[] {
  return adjustments.flatMap(({ event, after }): Change[] => {
    if (!after) return [{ id: event.id, day: event.day, what: `left by its ${describeEvent(event)}` }];
    return event.type === 'spin-off'
      ? [{ id: event.other, day: event.day, what: `was spun off from ${event.id}` }]
      : [];
  });
}

export function changesOf(id: string, changes: readonly Change[]): string[] {
  return changes.filter((change) => change.id === id).map(({ day, what }) => `It ${what}, on ${isoDate(day)}.`);
}

export function changesByDecision(day: Day, before: readonly Holding[], after: readonly Holding[]): Change[] {
  return changesBetween(day, before, after, "the committee's decision");
}

/** `cause` completes "It was added by …". */
export function changesBetween(
  day: Day,
  before: readonly Holding[],
  after: readonly Holding[],
  cause: string,
): Change[] {
  const only = (these: readonly Holding[], those: readonly Holding[], what: string): Change[] => {
    const others = new Set(those.map(({ id }) => id));
    return these.filter(({ id }) => !others.has(id)).map(({ id }) => ({ id, day, what }));
  };
  return [...only(before, after, `was removed by ${cause}`), ...only(after, before, `was added by ${cause}`)];
}

/** The changes so far under the new ids, and the renames of what is held. */
export function changesWithRenames(changes: readonly Change[], held: readonly Holding[], renaming: Renaming): Change[] {
  const { day, ids } = renaming;
  const renames = held.flatMap(({ id }) => {
    const to = ids.get(id);
    return to === undefined
      ? []
      : [
          { id, day, what: `was renamed ${to}` },
          { id: to, day, what: `was renamed from ${id}` },
        ];
  });
  return [...renamedItems(changes, renaming), ...renames];
}
