import type { PublicationReadiness } from '@plumbline/indexes';
import { isoDate } from '@plumbline/calendar';
import { isOperator, type Notice } from './notice';

/** An index's next level, as it was last tried. */
export interface NextLevel {
  readonly index: string;
  /** Absent if the index cannot be calculated at all. */
  readonly date?: string;
  readonly isStopped: boolean;
  /** The kinds of hold on it. */
  readonly holds: readonly string[];
}

export function nextLevelOf(index: string, { state, next, holds = [] }: PublicationReadiness): NextLevel {
  // A delay is the committee's own decision, and calls for nobody until it runs out.
  const kinds = holds.map(({ kind }) => kind).filter((kind) => kind !== 'delay');
  return {
    index,
    date: next === undefined ? undefined : isoDate(next),
    isStopped: state === 'stopped',
    holds: [...new Set(kinds)].sort(),
  };
}

export function levelNotices(levels: readonly NextLevel[], overdue: readonly string[]): Notice[] {
  const late = new Set(overdue);
  return levels.flatMap((level) => [
    ...(level.isStopped ? [noticeOf(level, 'stopped')] : []),
    // A price that was missing, and then comes with a large move, is news again.
    ...(level.holds.length > 0 ? [noticeOf(level, 'held', level.holds)] : []),
    ...(late.has(level.index) ? [noticeOf(level, 'overdue')] : []),
  ]);
}

function noticeOf({ index, date }: NextLevel, state: string, causes: readonly string[] = []): Notice {
  return {
    topic: 'levels',
    key: ['level', index, date, state, ...causes].join(' '),
    sentence: `${index}: ${date ? `the level of ${date}` : 'the next level'} is ${state}.`,
    item: { index, date, state },
    isFor: isOperator,
  };
}
