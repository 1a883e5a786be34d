import { isoDate } from '@plumbline/calendar';
import type { RunDay } from '@plumbline/engine';
import { fingerprint } from '@plumbline/event-log';
import { toPlaces } from '@plumbline/methodologies';
import { Refusal } from '@plumbline/refusal';
import type { LevelStatus } from '../events';

/** A level that a dry run has calculated, as it is shown to whoever is to sign it. */
export interface UnsignedLevel {
  readonly index: string;
  readonly date: string;
  readonly ticker: string;
  readonly level: string;
  readonly status: LevelStatus;
  /** From the previous level, as a fraction. Absent if there is none. */
  readonly change?: string;
  readonly flags: readonly string[];
  readonly contributors: readonly { readonly id: string; readonly contribution: string }[];
}

/** What a dry run would sign for one index. */
export interface Unsigned {
  /** Its last levels. */
  readonly levels: readonly UnsignedLevel[];
  /** How many came before those. */
  readonly leftOut: number;
  /** One for each slice of its days, which covers the levels that are left out too. */
  readonly digests: readonly string[];
}

export const NOTHING_UNSIGNED: Unsigned = { levels: [], leftOut: 0, digests: [] };

/** The levels of a dry run, shared among its indexes. It bounds the answer for a long history of many. */
export const MOST_LEVELS_SHOWN = 50_000;

const FRACTION_PLACES = 6;

export function digestOfDays(days: readonly RunDay[]): string {
  return fingerprint(days.map(({ day, isLive, levels }) => [day, isLive, levels]));
}

export function withDays(before: Unsigned, index: string, days: readonly RunDay[], most: number): Unsigned {
  const added = days.flatMap(({ day, isLive, levels, attributions = [] }) =>
    levels.map(({ ticker, level, flags }): UnsignedLevel => {
      const { change, contributors = [] } = attributions.find((each) => each.ticker === ticker) ?? {};
      return {
        ...{ index, date: isoDate(day), ticker, level, status: isLive ? 'live' : 'back-tested', flags },
        change: change === undefined ? undefined : toPlaces(change, FRACTION_PLACES),
        contributors: contributors.map(({ id, contribution }) => ({
          id,
          contribution: toPlaces(contribution, FRACTION_PLACES),
        })),
      };
    }),
  );
  const all = [...before.levels, ...added];
  const levels = all.slice(-Math.max(most, days.at(-1)?.levels.length ?? 1));
  return {
    levels,
    leftOut: before.leftOut + all.length - levels.length,
    digests: [...before.digests, digestOfDays(days)],
  };
}

export function requireSeen(seen: number | undefined, head: number): void {
  if (seen !== undefined && seen > head)
    throw new Refusal('invalid', `nobody can have seen position ${seen}, as the log ends at ${head}`);
}

/** Refuses a sign-off unless it is of just the levels that were shown: no other, no more and no fewer. */
export function requireUnchanged(index: string, position: number, seen: Unsigned, now: Unsigned): void {
  if (seen.digests.join() !== now.digests.join()) throw changedSince(position, differenceOf(index, seen, now));
}

export function changedSince(position: number, difference: string): Refusal {
  return new Refusal(
    'conflict',
    `what there is to sign has changed since position ${position}: ${difference}. Look again with \`plumbline publish --dry-run\``,
  );
}

function differenceOf(index: string, seen: Unsigned, now: Unsigned): string {
  const figuresOf = ({ levels }: Unsigned): Map<string, string> =>
    new Map(
      levels.map(({ ticker, date, level, status, flags }) => [
        `${ticker} for ${date}`,
        `${level} (${[status, ...flags].join(', ')})`,
      ]),
    );
  const [was, is] = [figuresOf(seen), figuresOf(now)];
  for (const [name, figure] of is) {
    const shown = was.get(name);
    if (shown !== figure)
      return shown ? `${name} was ${shown}, and is now ${figure}` : `${name}, ${figure}, was not shown`;
  }
  const gone = [...was.keys()].find((name) => !is.has(name));
  return gone ? `${gone} has been published since, or now waits` : `an early level of ${index} differs`;
}
