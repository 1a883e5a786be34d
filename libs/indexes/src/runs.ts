import { Injectable } from '@nestjs/common';
import { type Day } from '@plumbline/calendar';
import {
  Course,
  type FactSheet,
  type Mandate,
  needsOf,
  parentTickersOf,
  type Point,
  type RunRequest,
  type RunResult,
} from '@plumbline/engine';
import { FactStore, type View } from '@plumbline/market-data';
import { Calculator } from './calculator';
import { IndexRecords } from './index-records';
import { batchEnds } from './publication-events';

export interface StoredRunRequest
  extends View, Pick<RunRequest, 'previous' | 'isReplay' | 'keepStatesAt' | 'focus' | 'clearance'> {
  readonly mandate: Mandate;
  /** The last day, given the first. */
  through(first: Day): Day;
  /** By ticker: levels that a dry run has calculated for parents, and not published. */
  readonly unpublished?: ReadonlyMap<string, readonly Point[]>;
}

/** Runs an index on the facts known at a position, loading only what those days read. */
@Injectable()
export class Runs {
  constructor(
    private readonly facts: FactStore,
    private readonly records: IndexRecords,
    private readonly calculator: Calculator,
  ) {}

  async run(request: StoredRunRequest): Promise<RunResult> {
    const { mandate, previous, isReplay, focus, clearance } = request;
    const { facts, first, through } = await this.factsFor(request);
    const { definition, decisions } = mandate;
    const keepStatesAt = request.keepStatesAt ?? batchEnds(mandate, first, through);
    return this.calculator.run({
      definition,
      decisions,
      facts,
      previous,
      through,
      isReplay,
      keepStatesAt,
      focus,
      clearance,
    });
  }

  /** What a run reads, with its first and last day. */
  async factsFor(request: StoredRunRequest): Promise<{ facts: FactSheet; first: Day; through: Day }> {
    const { mandate, previous, knownAt, without, isReplay } = request;
    const { reference, course } = await this.courseOf(mandate, request);
    const first = course.next(previous?.day);
    const through = request.through(first);
    const needs = needsOf(course, previous, through);
    const window = { through, knownAt, without, isReplay };
    const recorded = await this.facts.complete(reference, needs, window);

    const series = new Map(recorded.series);
    const tickers = new Set<string>();
    for (const name of parentTickersOf(mandate)) {
      if (!(await this.records.owner(name, knownAt))) continue;
      tickers.add(name);
      series.set(name, await this.records.levelSeries(name, needs.from, window, request.unpublished?.get(name)));
    }
    return { facts: { ...recorded, series, tickers }, first, through };
  }

  /** The index's days and inputs, with its reference data and no prices. */
  async courseOf(mandate: Mandate, view: View): Promise<{ reference: FactSheet; course: Course }> {
    const reference = await this.facts.reference(mandate, view);
    return { reference, course: new Course(mandate, reference) };
  }
}
