import { Injectable } from '@nestjs/common';
import type { Day } from '@plumbline/calendar';
import { Catalogue } from '@plumbline/engine';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { JobFailed, Jobs } from '@plumbline/jobs';
import type { Definition } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';
import { IndexRepository } from '../read-model/index.repository';
import {
  type PublicationOrder,
  type PublicationOutcome,
  type PublicationResult,
  PublishJob,
  stopped,
} from './publisher';
import { NOTHING_UNSIGNED, requireSeen, requireUnchanged, type UnsignedLevel } from './unsigned-levels';

export interface PublishOptions {
  /** By default, all. */
  readonly indexes?: readonly string[];
  readonly to?: Day;
  /** The position of a dry run. Nothing is published unless the levels are still those that it showed. */
  readonly seen?: number;
}

export interface DryRun {
  readonly indexes: PublicationOutcome[];
  /** The position that it read at. */
  readonly position: number;
  readonly levels: UnsignedLevel[];
  readonly levelsLeftOut: number;
}

type DryRunOrder = Pick<PublicationOrder, 'to' | 'origin'> & { readonly knownAt: number };

/** A few indexes are a job each. Many go in groups, which share their queries and their commits. */
const JOBS_PER_GENERATION = 16;
const MOST_INDEXES_PER_JOB = 50;

/** Spreads a publication over the workers. */
@Injectable()
export class PublicationDispatcher {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly jobs: Jobs,
  ) {}

  /** Parents go first, but only if they were asked for: publishing is a sign-off. */
  async publish(options: PublishOptions, origin: Origin, progress: Progress): Promise<PublicationOutcome[]> {
    const { knownAt, catalogue, chosen } = await this.choose(options, progress);
    const order = { to: options.to, origin };
    const seen =
      options.seen === undefined
        ? undefined
        : await this.unchangedSince(options.seen, chosen, { ...order, knownAt }, progress);
    const results = new Map<string, PublicationResult>();

    const run = async (group: readonly Definition[]): Promise<void> => {
      const indexes = group.map(({ id }) => id);
      const parents = group.flatMap((each) => catalogue.parentsOf(each)).flatMap(({ id }) => results.get(id) ?? []);
      const own = seen && { ...seen, digests: seen.digests.filter(([index]) => indexes.includes(index)) };
      try {
        for (const result of await this.jobs.run(PublishJob, { ...order, indexes, parents, seen: own }, progress))
          results.set(result.outcome.index, result);
      } catch (error) {
        if (!(error instanceof JobFailed)) throw error;
        // Whichever of them brings its worker down must not take the others along.
        if (group.length > 1) await allOf(group.map((each) => run([each])));
        else for (const { id } of group) results.set(id, stopped(id, error.message));
      }
      progress(`Done ${results.size} of ${counted(chosen.length, 'index', 'indexes')}`);
    };
    for (const generation of catalogue.generations(chosen)) await allOf(groupsOf(generation).map(run));
    await this.models.catchUp();
    return chosen.flatMap(({ id }) => results.get(id)?.outcome ?? []);
  }

  /** What `publish` would sign now. */
  async dryRun(options: PublishOptions, origin: Origin, progress: Progress): Promise<DryRun> {
    const { knownAt, chosen } = await this.choose(options, progress);
    const order = { to: options.to, origin, knownAt };
    if (options.seen !== undefined) await this.unchangedSince(options.seen, chosen, order, progress);
    const results = await this.calculate(chosen, order, progress);
    return {
      indexes: results.map(({ outcome }) => outcome),
      position: knownAt,
      levels: results.flatMap(({ unsigned }) => unsigned?.levels ?? []),
      levelsLeftOut: results.reduce((total, { unsigned }) => total + (unsigned?.leftOut ?? 0), 0),
    };
  }

  /** A dry run's levels reach their dependents in memory, so it is one job. */
  private calculate(
    chosen: readonly Definition[],
    order: DryRunOrder,
    progress: Progress,
  ): Promise<PublicationResult[]> {
    return this.jobs.run(
      PublishJob,
      { ...order, indexes: chosen.map(({ id }) => id), dryRun: true, parents: [] },
      progress,
    );
  }

  /** A level is a function of the log, so what a dry run showed is calculated again, and need not be stored. */
  private async unchangedSince(
    position: number,
    chosen: readonly Definition[],
    now: DryRunOrder,
    progress: Progress,
  ): Promise<Required<PublicationOrder>['seen']> {
    requireSeen(position, now.knownAt);
    const defined = new Set((await this.indexes.definitions(position)).map(({ index }) => index));
    const then = await this.calculate(
      chosen.filter(({ id }) => defined.has(id)),
      { ...now, knownAt: position },
      progress,
    );
    const shown = new Map(then.map(({ outcome, unsigned = NOTHING_UNSIGNED }) => [outcome.index, unsigned]));
    for (const { outcome, unsigned = NOTHING_UNSIGNED } of position === now.knownAt
      ? []
      : await this.calculate(chosen, now, progress))
      requireUnchanged(outcome.index, position, shown.get(outcome.index) ?? NOTHING_UNSIGNED, unsigned);
    return { position, digests: [...shown].map(([index, { digests }]) => [index, digests]) };
  }

  private async choose(
    { indexes = [] }: PublishOptions,
    progress: Progress,
  ): Promise<{ knownAt: number; catalogue: Catalogue; chosen: Definition[] }> {
    const knownAt = await this.models.catchUp(progress);
    const catalogue = new Catalogue((await this.indexes.definitions(knownAt)).map(({ definition }) => definition));
    const all = catalogue.parentsFirst();
    const wanted = await this.idsOf(indexes, all, knownAt);
    return { knownAt, catalogue, chosen: all.filter(({ id }) => wanted.size === 0 || wanted.has(id)) };
  }

  private async idsOf(names: readonly string[], all: readonly Definition[], knownAt: number): Promise<Set<string>> {
    const known = new Set(all.map(({ id }) => id));
    const ids = new Set<string>();
    for (const name of names) ids.add(known.has(name) ? name : (await this.indexes.named(name, knownAt)).index);
    return ids;
  }
}

/** Dealt out like cards, so that large indexes with like names do not all fall to one worker. */
function groupsOf(definitions: readonly Definition[]): Definition[][] {
  const { length } = definitions;
  const count = Math.max(Math.min(length, JOBS_PER_GENERATION), Math.ceil(length / MOST_INDEXES_PER_JOB));
  return Array.from({ length: count }, (_, group) => definitions.filter((__, at) => at % count === group));
}

/** Fails only when all have ended, so that no work goes on after the answer. */
async function allOf(work: readonly Promise<void>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}
