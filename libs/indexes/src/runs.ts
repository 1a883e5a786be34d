import { Injectable } from '@nestjs/common';
import { type Day, monthEnd } from '@plumbline/calendar';
import {
  KnownFacts,
  needsOf,
  nextIndexDay,
  parentNamesOf,
  type Point,
  type RunRequest,
  type RunResult,
  settingOf,
} from '@plumbline/engine';
import { FactStore } from '@plumbline/market-data';
import { Calculator } from './calculator';
import { IndexRecords } from './index-records';

export interface StoredRunRequest extends Pick<
  RunRequest,
  'definition' | 'previous' | 'isReplay' | 'keepStatesAt' | 'focus'
> {
  readonly knownAt: number;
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
    const { definition, previous, knownAt, isReplay, focus } = request;
    const reference = await this.facts.reference(definition, knownAt);
    const first = nextIndexDay(settingOf(definition, new KnownFacts(reference)), previous);
    const through = request.through(first);
    const needs = needsOf(definition, reference, previous, through);
    const window = { through, knownAt, isReplay };
    const recorded = await this.facts.complete(reference, needs, window);

    const series = new Map(recorded.series);
    const tickers = new Set<string>();
    for (const name of parentNamesOf(definition)) {
      if (!(await this.records.owner(name, knownAt))) continue;
      tickers.add(name);
      series.set(name, await this.records.levelSeries(name, needs.from, window, request.unpublished?.get(name)));
    }
    const keepStatesAt = request.keepStatesAt ?? monthEndsBetween(first, through);
    return this.calculator.run({
      definition,
      facts: { ...recorded, series, tickers },
      previous,
      through,
      isReplay,
      keepStatesAt,
      focus,
    });
  }
}

function monthEndsBetween(first: Day, last: Day): Day[] {
  const ends: Day[] = [];
  for (let end = monthEnd(first); end <= last; end = monthEnd(end, 1)) ends.push(end);
  return ends;
}
