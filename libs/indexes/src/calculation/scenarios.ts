import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type Day, isoDate, LAST_DAY, monthEnd, toDay } from '@plumbline/calendar';
import type { IndexState, RunDay, Stop } from '@plumbline/engine';
import { EventStore, type Origin } from '@plumbline/event-log';
import type { View } from '@plumbline/market-data';
import { LevelsStaged, RebalanceDecided, type Restatement } from '../events';
import { type Batch, batchesOf, publicationOf, type StoredIndexRules } from '../publication/publication-events';
import type { PublicationRow } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';
import { OfficialStates } from './official-states';
import { Runs, type StoredRunRequest } from './runs';
import { Snapshots } from './snapshots';

export interface ScenarioRequest extends Pick<StoredRunRequest, 'restatedParents' | 'withOutliers'> {
  readonly rules: StoredIndexRules;
  readonly knownAt: number;
  /** The current publications to calculate again: all of them from some one on, or none. */
  readonly replacing: readonly PublicationRow[];
  /** Imports and parents' restatements that the index has not taken in. Days published in ignorance of one stay so. */
  readonly withheld: readonly number[];
  /** Facts that the publications up to a date have taken in, and are to go without. */
  readonly setAside?: { readonly positions: readonly number[]; readonly through: string };
  /** Withdraws the published days after the last price, as a cancelled one may have been all that made them due. */
  readonly endsWithPrices?: boolean;
  /** How far to go on past the last published day, as far as there are prices. By default, not at all. */
  readonly beyond?: Day;
  /** Also keeps the state at this day's close. */
  readonly stateOn?: Day;
}

/** What an index would be under some rules and facts. Nothing of it is stored. */
export interface Scenario {
  readonly request: ScenarioRequest;
  /** What would replace the publications. */
  readonly batches: readonly (Batch & View)[];
  /** Those batches' days, then any later ones. */
  readonly days: readonly RunDay[];
  /** At `stateOn` if the scenario reaches it, and otherwise at its last day. */
  readonly state?: IndexState;
  readonly stop?: Stop;
}

const MONTHS_PER_SLICE = 24;

/** A restatement and a preview are the same calculation as a publication, asked with other facts or decisions. */
@Injectable()
export class Scenarios {
  constructor(
    private readonly store: EventStore,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly snapshots: Snapshots,
    private readonly runs: Runs,
  ) {}

  async run(request: ScenarioRequest): Promise<Scenario> {
    const { rules, knownAt, replacing, beyond = -Infinity, stateOn } = request;
    const start =
      replacing[0]?.follows ?? (await this.indexes.lastPublication(rules.definition.id, knownAt))?.publication ?? 0;
    let previous = await this.states.after(start);
    let kept = previous;
    const batches: (Batch & View)[] = [];
    const days: RunDay[] = [];
    const { cutsAfter, withStatus } = publishedStatuses(replacing, await this.indexes.liveAmong(replacing));

    for (const { to, isPublished, ...view } of [
      ...spansOf(request),
      { to: Math.min(beyond, LAST_DAY), isPublished: false, knownAt },
    ]) {
      const isReplay = isPublished && !request.endsWithPrices;
      for (let isDue = to > (previous?.day ?? -Infinity); isDue;) {
        const through = (first: Day): Day => Math.min(to, monthEnd(first, MONTHS_PER_SLICE - 1));
        const slice = { rules, previous, ...view, isReplay, restatedParents: request.restatedParents };
        const run = await this.runs.run({
          ...slice,
          through,
          cutsAfter,
          withOutliers: isPublished && request.withOutliers,
        });
        const [first, last] = [run.days[0]?.day ?? Infinity, run.days.at(-1)?.day ?? -Infinity];
        if (isPublished)
          batches.push(...batchesOf(run).map((batch) => ({ ...batch, days: batch.days.map(withStatus), ...view })));
        days.push(...run.days);
        previous = run.states.at(-1) ?? previous;
        if (stateOn === undefined || last <= stateOn) kept = previous;
        else if (first <= stateOn)
          kept = (await this.runs.run({ ...slice, through: () => stateOn, keepStatesAt: [] })).states.at(-1);
        if (run.stop) return { request, batches, days, state: kept, stop: run.stop };
        isDue = run.next <= to && !run.hasEnded && (isReplay || run.isNextDue);
      }
    }
    return { request, batches, days, state: kept };
  }

  /** Stores a scenario's publications in a stream of their own. They count once the result is in a LevelsRestated. */
  async stage({ request, batches }: Scenario, origin: Origin): Promise<Pick<Restatement, 'from' | 'staged' | 'last'>> {
    const { rules, replacing } = request;
    const [first] = replacing;
    if (!first) throw new RangeError('A scenario that replaces nothing cannot be staged');
    const stream = `restatement-${randomUUID()}`;
    const positions: number[] = [];
    let events = 0;
    for (const { days, state, knownAt, without } of batches) {
      const { rebalances, publication } = publicationOf(
        rules,
        { inputsAt: knownAt, without, follows: positions.at(-1) ?? first.follows },
        days,
        state,
      );
      const uncommitted = [
        ...rebalances.map((rebalance) => RebalanceDecided.of(rebalance)),
        LevelsStaged.of(publication),
      ];
      positions.push(await this.store.appendLarge(stream, events, uncommitted, origin));
      events += uncommitted.length;
    }
    await this.snapshots.keep(
      positions,
      batches.map(({ state }) => state),
    );
    const position = positions.at(-1) ?? first.follows;
    const state = await this.states.after(position);
    return { from: first.from, staged: { stream, events }, last: state && { position, to: isoDate(state.day) } };
  }
}

/** Whether a publication's days were determined without the fact at a position. */
export function isIgnorantOf({ inputsAt, without }: PublicationRow, position: number): boolean {
  return position > inputsAt || without.includes(position);
}

/** A restated level keeps the status that it was published with, whatever has since been decided about the launch. */
function publishedStatuses(
  replacing: readonly PublicationRow[],
  live: ReadonlySet<number>,
): { cutsAfter: Day[]; withStatus: (day: RunDay) => RunDay } {
  const ends = replacing
    .map(({ publication, to }) => ({ to: toDay(to), isLive: live.has(publication) }))
    .filter(({ isLive }, at, all) => isLive !== all[at + 1]?.isLive);
  return {
    cutsAfter: ends.map(({ to }) => to),
    withStatus: (day) => ({ ...day, isLive: ends.find(({ to }) => to >= day.day)?.isLive ?? day.isLive }),
  };
}

/** The published days, cut wherever the facts that they must not see change. */
function spansOf({
  replacing,
  withheld,
  setAside,
  knownAt,
}: ScenarioRequest): (View & { to: Day; isPublished: boolean })[] {
  const spans = replacing.map((publication) => ({
    to: toDay(publication.to),
    isPublished: true,
    knownAt,
    without: [
      ...new Set([
        ...withheld.filter((position) => isIgnorantOf(publication, position)),
        ...(setAside && publication.from <= setAside.through ? setAside.positions : []),
      ]),
    ].sort((a, b) => a - b),
  }));
  return spans.filter(({ without }, at) => without.join() !== spans[at + 1]?.without.join());
}
