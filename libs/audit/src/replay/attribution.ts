import { toPlaces } from '@plumbline/methodologies';

const PLACES = 4;

export interface Cause {
  readonly position: number;
  readonly cause: string;
}

/** Some figures by their keys, after one more cause has had its effect. */
export interface Step extends Cause {
  readonly values: ReadonlyMap<string, string>;
}

/** One cause's part in the change of one figure. */
export interface Share extends Cause {
  readonly key: string;
  readonly before?: string;
  readonly after?: string;
  /** The whole change. Absent for a figure that only one side has. */
  readonly changeBp?: string;
  readonly causeBp?: string;
}

/**
 * Gives each cause the change that it made on top of those before it. The running total is what is rounded, so the
 * shares add up to the whole exactly. `inBasisPoints` measures a value against the one at the start.
 */
export function attribute(
  start: ReadonlyMap<string, string>,
  steps: readonly Step[],
  inBasisPoints: (value: string | undefined, before: string | undefined) => number,
): Share[] {
  const end = steps.at(-1)?.values ?? start;
  const keys = [...new Set([...start.keys(), ...end.keys()])].filter((key) => start.get(key) !== end.get(key)).sort();
  return keys.flatMap((key) => {
    const [before, after] = [start.get(key), end.get(key)];
    const units = (value: string | undefined): number => Math.round(inBasisPoints(value, before) * 10 ** PLACES);
    const text = (count: number): string | undefined =>
      Number.isFinite(count) ? toPlaces(count / 10 ** PLACES, PLACES) : undefined;
    return steps.flatMap(({ values, position, cause }, at): Share[] => {
      const [was, now] = [(steps[at - 1]?.values ?? start).get(key), values.get(key)];
      if (was === now) return [];
      return [
        { key, before, after, changeBp: text(units(after)), causeBp: text(units(now) - units(was)), position, cause },
      ];
    });
  });
}
