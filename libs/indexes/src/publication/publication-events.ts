import { type Day, isoDate, monthEnd } from '@plumbline/calendar';
import {
  CONFIRMED_FLAG,
  ENGINE_VERSION,
  type IndexRules,
  type IndexState,
  launchDay,
  type RunDay,
  type RunResult,
  versionsOf,
} from '@plumbline/engine';
import { decimalText, toPlaces, WEIGHT_PLACES } from '@plumbline/methodologies';
import { stateDigest } from '../calculation/state-digest';
import { isoKeyDates, type Publication, type PublishedLevel, type Rebalance } from '../events';

/** An index's rules as the platform stores them, with the number of the first definition's version. */
export interface StoredIndexRules extends Required<IndexRules> {
  readonly version: number;
  /** The levels that were published on a confirmation. A restatement checks nothing, and keeps their flag from this. */
  readonly confirmedLevels?: readonly Pick<PublishedLevel, 'ticker' | 'date'>[];
}

/** Days that go into one publication, and the state after them. */
export interface Batch {
  readonly days: readonly RunDay[];
  readonly state: IndexState;
}

/** The record of one batch's days. With the state after them, a later period can be recalculated on its own. */
export function publicationOf(
  { definition: { id: index }, version, decisions, confirmedLevels = [] }: StoredIndexRules,
  { inputsAt, follows, without = [] }: Pick<Publication, 'inputsAt' | 'follows' | 'without'>,
  days: readonly RunDay[],
  state?: IndexState,
): { rebalances: Rebalance[]; publication: Publication } {
  const [first, last] = [days[0], days.at(-1)];
  if (!first || !last) throw new RangeError('A publication needs a day');
  const indexChanges = days.flatMap(({ day, indexChanges: own }) =>
    own.map((change) => ({ date: isoDate(day), ...change })),
  );
  const rebalances = rebalancesOf(index, days);
  const effected = indexChanges
    .filter((each) => each.type === 'effective')
    .map(({ date, ticker, reference }) => ({ date, ticker, reference: isoDate(reference) }));
  const divisorChanges = indexChanges
    .filter((each) => each.type === 'divisor')
    .map(({ date, cause, id, position, before, after }) => ({
      date,
      cause,
      id,
      eventPosition: position,
      before: decimalText(before),
      after: decimalText(after),
    }));
  return {
    rebalances,
    publication: {
      index,
      inputsAt,
      follows,
      definitionVersion: version + first.amendment,
      status: first.isLive ? 'live' : 'back-tested',
      ...(without.length > 0 && { without }),
      ...(decisions.length > 0 && { decisions: decisions.length }),
      from: isoDate(first.day),
      to: isoDate(last.day),
      engineVersion: ENGINE_VERSION,
      ...(state && { state: stateDigest(state) }),
      levels: publishedLevels(days).map((level) => withConfirmation(level, confirmedLevels)),
      ...(rebalances.length > 0 && { decided: rebalances.length }),
      ...(effected.length > 0 && { effected }),
      ...(divisorChanges.length > 0 && { divisorChanges }),
    },
  };
}

function withConfirmation(
  level: PublishedLevel,
  confirmed: Required<StoredIndexRules>['confirmedLevels'],
): PublishedLevel {
  if (!confirmed.some(({ ticker, date }) => ticker === level.ticker && date === level.date)) return level;
  return { ...level, flags: [...new Set([...(level.flags ?? []), CONFIRMED_FLAG])] };
}

export function rebalancesOf(index: string, days: readonly RunDay[]): Rebalance[] {
  return days
    .flatMap(({ indexChanges }) => indexChanges.filter((each) => each.type === 'decided'))
    .map(({ ticker, dates, targets, additions, deletions, turnover, unpriced }) => ({
      ...{ index, ticker, ...isoKeyDates(dates), additions, deletions, unpriced },
      ids: targets.map(({ id }) => id),
      weights: targets.map(({ weight }) => toPlaces(weight, WEIGHT_PLACES)),
      turnover: toPlaces(turnover, WEIGHT_PLACES),
    }));
}

export function publishedLevels(days: readonly RunDay[]): PublishedLevel[] {
  return days.flatMap(({ day, levels }) =>
    levels.map(({ ticker, level, flags }) => ({
      date: isoDate(day),
      ticker,
      level,
      ...(flags.length > 0 && { flags }),
    })),
  );
}

/** A publication ends with its month, before a launch, and with a version of the definition. These are those days. */
export function batchEnds(rules: IndexRules, first: Day, last: Day): Day[] {
  const ends = [launchDay(rules) - 1, ...versionsOf(rules).map(({ after }) => after)];
  for (let end = monthEnd(first); end <= last; end = monthEnd(end, 1)) ends.push(end);
  return ends.filter((end) => end >= first && end <= last).sort((a, b) => a - b);
}

/** Cuts a run at the states that it kept. */
export function batchesOf({ days, states }: Pick<RunResult, 'days' | 'states'>): Batch[] {
  return states.map((state, at) => ({
    state,
    days: days.filter(({ day }) => day > (states[at - 1]?.day ?? -Infinity) && day <= state.day),
  }));
}
