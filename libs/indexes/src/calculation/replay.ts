import { type Day, MICROS_PER_DAY, toDay, utcDayOf } from '@plumbline/calendar';
import type { FactSheet, IndexState } from '@plumbline/engine';
import type { View } from '@plumbline/market-data/plain';
import { Refusal } from '@plumbline/refusal';
import type { Publication } from '../events';
import type { StoredIndexRules } from '../publication/publication-events';
import type { DigestRequest, DigestResult } from './state-digest';

/** What a publication was calculated from, and the position of the event that holds it. */
export interface Pinned extends Pick<Publication, 'from' | 'to' | 'inputsAt' | 'without' | 'decisions' | 'follows'> {
  readonly position: number;
}

/** Publications that follow one another, and that one run repeats. */
export type Stretch<Each> = readonly [Each, ...Each[]];

type Awaitable<Value> = Value | Promise<Value>;

/** Where a replay finds rules and facts: the platform's tables, or an extract. */
export interface ReplaySource<Each> {
  rulesOf(publication: Each): Awaitable<StoredIndexRules>;
  factsFor(rules: StoredIndexRules, previous: IndexState | undefined, through: Day, view: View): Awaitable<FactSheet>;
  /** The positions that may have taken a fact away, or changed one that bears on any day. */
  withdrawalsBetween(after: number, through: number): Awaitable<readonly number[]>;
  run(request: DigestRequest): Awaitable<DigestResult>;
}

export interface Replayed<Each> {
  readonly stretch: Stretch<Each>;
  readonly rules: StoredIndexRules;
  readonly request: DigestRequest;
  readonly result: DigestResult;
  /** Whether every publication was given the very facts that it is pinned to. */
  readonly isExact: boolean;
}

export interface ReplayPlan<Each> {
  /** The state after a publication that is not among those replayed, or undefined for 0. */
  opening(position: number): Awaitable<IndexState | undefined>;
  /** Throws a Refusal if the result is not what was published. */
  check(replayed: Replayed<Each>): Awaitable<void>;
  /** The days of a stretch whose states are wanted, and those whose digests are. */
  wanted?(stretch: Stretch<Each>): Awaitable<{ readonly states?: readonly Day[]; readonly digests?: readonly Day[] }>;
  /** No run mixes days before this date's publication with later ones. */
  readonly cutAt?: string;
}

// These bound the memory that one run's facts and states need.
const MOST_PUBLICATIONS = 128;
const MOST_DAYS = 731;

/**
 * Calculates publications again, oldest first. Each day of a real history has inputs of its own, but what was imported
 * after a day is nearly always about later days. Such publications share one run, on the facts of the last of them. If
 * that run differs from what was published, each is run on its own facts, and only that can fail.
 */
export async function* replay<Each extends Pinned>(
  publications: readonly Each[],
  source: ReplaySource<Each>,
  plan: ReplayPlan<Each>,
): AsyncGenerator<Replayed<Each>> {
  const branches = new Set(
    publications.flatMap(({ follows }, at) => (follows === publications[at - 1]?.position ? [] : [follows])),
  );
  const states = new Map<number, IndexState | undefined>();
  let [at, most, exactUntil] = [0, MOST_PUBLICATIONS, 0];
  let last: IndexState | undefined;
  for (let first; (first = publications[at]);) {
    const { follows } = first;
    const previous =
      follows === publications[at - 1]?.position ? last : (states.get(follows) ?? (await plan.opening(follows)));
    const rules = await source.rulesOf(first);
    const factsOf = (all: Stretch<Each>): Awaitable<FactSheet> =>
      source.factsFor(rules, previous, toDay(lastOf(all).to), viewOf(lastOf(all)));

    const following = publications.slice(at + 1, at + (at < exactUntil ? MOST_PUBLICATIONS : most));
    const alike = alikeFrom(first, following, plan.cutAt);
    const longest = at < exactUntil ? before(first.inputsAt + 1, alike) : await beforeWithdrawal(alike, source);
    const loaded = await factsOf(longest);
    const stretch = before(firstLatePosition(longest, loaded), longest);
    const isCut = stretch.length < longest.length;

    const { states: wanted = [], digests } = (await plan.wanted?.(stretch)) ?? {};
    const forks = stretch.filter(({ position }) => branches.has(position));
    const request = {
      ...rules,
      facts: isCut ? await factsOf(stretch) : loaded,
      previous,
      through: toDay(lastOf(stretch).to),
      isReplay: true,
      keepStatesAt: [...wanted, ...forks.map(({ to }) => toDay(to))].sort((a, b) => a - b),
      digestsAt: digests,
    };
    const isExact = lastOf(stretch).inputsAt === first.inputsAt;
    const replayed = { stretch, rules, request, result: await source.run(request), isExact };
    try {
      await plan.check(replayed);
    } catch (error) {
      if (isExact || !(error instanceof Refusal)) throw error;
      exactUntil = at + stretch.length;
      continue;
    }
    for (const fork of forks) states.set(fork.position, stateAfter(fork, replayed));
    last = replayed.result.states.at(-1);
    at += stretch.length;
    // Where late facts are common, long stretches would be loaded only to be cut.
    most = Math.min(2 * (isCut ? stretch.length : most), MOST_PUBLICATIONS);
    yield replayed;
  }
}

export function viewOf({ inputsAt, without }: Pick<Pinned, 'inputsAt' | 'without'>): View {
  return { knownAt: inputsAt, without };
}

export function stateAfter({ to }: Pinned, { result }: Pick<Replayed<Pinned>, 'result'>): IndexState | undefined {
  const end = toDay(to);
  return result.states.find(({ day }) => day === end);
}

export function lastOf<Each>(stretch: Stretch<Each>): Each {
  return stretch.at(-1) ?? stretch[0];
}

/** Whether a publication goes on from another under the same rules, with no import set aside or taken in since. */
export function goesOnFrom(earlier: Pinned, later: Pinned): boolean {
  const pinsOf = ({ decisions = 0, without = [] }: Pinned): string => [decisions, ...without].join();
  return later.follows === earlier.position && later.inputsAt >= earlier.inputsAt && pinsOf(later) === pinsOf(earlier);
}

function alikeFrom<Each extends Pinned>(first: Each, following: readonly Each[], cutAt: string = ''): Stretch<Each> {
  const stretch: [Each, ...Each[]] = [first];
  for (const next of following) {
    const isCut = first.to < cutAt && next.to >= cutAt;
    if (isCut || !goesOnFrom(lastOf(stretch), next) || toDay(next.to) - toDay(first.from) > MOST_DAYS) break;
    stretch.push(next);
  }
  return stretch;
}

async function beforeWithdrawal<Each extends Pinned>(
  stretch: Stretch<Each>,
  source: ReplaySource<Each>,
): Promise<Stretch<Each>> {
  const [after, through] = [stretch[0].inputsAt, lastOf(stretch).inputsAt];
  if (after === through) return stretch;
  const withdrawals = await source.withdrawalsBetween(after, through);
  return before(
    withdrawals.reduce((first, position) => Math.min(first, position), Infinity),
    stretch,
  );
}

/** Those that did not know of a position. The first always stays. */
function before<Each extends Pinned>(position: number, [first, ...rest]: Stretch<Each>): Stretch<Each> {
  return [first, ...rest.filter(({ inputsAt }) => inputsAt < position)];
}

/** The first position that brought a fact about a day which had been published by then. */
function firstLatePosition(stretch: Stretch<Pinned>, { series, ticks, records }: FactSheet): number {
  const { inputsAt: start } = stretch[0];
  if (start === lastOf(stretch).inputsAt) return Infinity;
  const publishedBy = new Map<number, Day>();
  let first = Infinity;
  const note = (position: number, day: Day): void => {
    if (position <= start) return;
    let published = publishedBy.get(position);
    if (published === undefined) publishedBy.set(position, (published = toDay(lastOf(before(position, stretch)).to)));
    if (day <= published) first = Math.min(first, position);
  };
  for (const { keys, positions } of series.values()) keys.forEach((day, at) => note(positions[at] ?? 0, day));
  // A day in any time zone has ended by noon of the next in UTC.
  for (const { keys, positions } of ticks.values())
    keys.forEach((instant, at) => note(positions[at] ?? 0, utcDayOf(instant - MICROS_PER_DAY / 2)));
  for (const { fields, position } of Object.values(records).flat()) {
    if (position <= start) continue;
    for (const date of [fields.date, fields.announced]) if (date !== undefined) note(position, toDay(date));
  }
  return first;
}
