import { Injectable } from '@nestjs/common';
import type { Day } from '@plumbline/calendar';
import {
  type FactSheet,
  type IndexRules,
  mergedNeeds,
  needsOf,
  needsOfChecks,
  onNewestRevision,
  parentTickersOf,
  type Point,
  ResolvedRules,
  type RunRequest,
  type RunResult,
} from '@plumbline/engine';
import { FactStore, type View } from '@plumbline/market-data';
import { batchEnds } from '../publication/publication-events';
import { IndexRepository } from '../read-model/index.repository';
import { Calculator } from './calculator';
import { type RestatedLevels, withRestatedLevels } from './restated-levels';

export interface StoredRunRequest
  extends
    View,
    Pick<
      RunRequest,
      'previous' | 'isReplay' | 'keepStatesAt' | 'focus' | 'approvals' | 'withAttributions' | 'withOutliers'
    > {
  readonly rules: IndexRules;
  /** The last day, given the first. */
  through(first: Day): Day;
  /** Further days on which a publication must end. */
  readonly cutsAfter?: readonly Day[];
  /** By ticker: levels that a dry run has calculated for parents, and not published. */
  readonly unpublished?: ReadonlyMap<string, readonly Point[]>;
  /** By ticker: parents' levels as a restatement would leave them. For a preview alone. */
  readonly restatedParents?: ReadonlyMap<string, RestatedLevels>;
}

/** Runs an index on the facts known at a position, loading only what those days read. */
@Injectable()
export class Runs {
  constructor(
    private readonly facts: FactStore,
    private readonly indexes: IndexRepository,
    private readonly calculator: Calculator,
  ) {}

  async run(request: StoredRunRequest): Promise<RunResult> {
    const { rules, previous, isReplay, focus, approvals, withAttributions, withOutliers } = request;
    const { facts, first, through } = await this.factsFor(request);
    const { definition, decisions } = rules;
    const keepStatesAt =
      request.keepStatesAt ?? [...batchEnds(rules, first, through), ...(request.cutsAfter ?? [])].sort((a, b) => a - b);
    return this.calculator.run({
      definition,
      decisions,
      facts,
      previous,
      through,
      isReplay,
      keepStatesAt,
      focus,
      approvals,
      withAttributions,
      withOutliers,
    });
  }

  /** What a run reads, with its first and last day. */
  async factsFor(request: StoredRunRequest): Promise<{ facts: FactSheet; first: Day; through: Day }> {
    const { rules, previous, knownAt, without, isReplay } = request;
    // A live day is also tried under the newest revision, which may read more.
    const newest = request.approvals && onNewestRevision(rules);
    const reference = await this.facts.reference(newest ?? rules, request);
    const resolved = new ResolvedRules(rules, reference);
    const first = resolved.next(previous?.day);
    const through = request.through(first);
    const own = needsOf(resolved, previous, through);
    const needs = newest ? mergedNeeds(own, needsOf(new ResolvedRules(newest, reference), previous, through)) : own;
    const window = { through, knownAt, without, isReplay };
    const recorded = await this.facts.complete(reference, needs, window);

    const series = new Map(recorded.series);
    if ((request.approvals ?? request.withOutliers) && through >= resolved.launchDay) {
      const earlier = needsOfChecks(resolved, recorded, needs.from);
      if (earlier.series.length > 0)
        for (const [name, columns] of (await this.facts.complete(reference, earlier, window)).series)
          series.set(name, columns);
    }
    const tickers = new Set<string>();
    const nextLevels = new Map<string, Day>();
    for (const name of parentTickersOf(rules)) {
      const owner = await this.indexes.owner(name, knownAt);
      if (!owner) continue;
      tickers.add(name);
      const levels = await this.indexes.levelSeries(name, needs.from, window, request.unpublished?.get(name));
      const restated = request.restatedParents?.get(name);
      series.set(name, restated ? withRestatedLevels(levels, restated, { ...window, from: needs.from }) : levels);
      // With other prices to go by, an index must be told to wait for a parent, unless that is closed or has ended.
      if (!isReplay && resolved.periods.some(({ inputs }) => inputs.prices.length > 1)) {
        const parent = await this.resolveRules(await this.indexes.rules(owner.index, knownAt), { knownAt });
        nextLevels.set(name, parent.resolved.nextLevelAfter(levels.lastKey));
      }
    }
    return { facts: { ...recorded, series, tickers, nextLevels }, first, through };
  }

  /** The index's days and inputs, with its reference data and no prices. */
  async resolveRules(rules: IndexRules, view: View): Promise<{ reference: FactSheet; resolved: ResolvedRules }> {
    const reference = await this.facts.reference(rules, view);
    return { reference, resolved: new ResolvedRules(rules, reference) };
  }
}
