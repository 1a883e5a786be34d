import { Injectable } from '@nestjs/common';
import type { Day } from '@plumbline/calendar';
import { Catalogue } from '@plumbline/engine';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { JobFailed, Jobs } from '@plumbline/jobs';
import type { Definition } from '@plumbline/methodologies';
import { counted } from '@plumbline/refusal';
import { IndexRepository } from '../read-model/index.repository';
import { type PublicationOutcome, type PublicationResult, PublishJob, stopped } from './publisher';

export interface PublishOptions {
  /** By default, all. */
  readonly indexes?: readonly string[];
  readonly to?: Day;
  readonly dryRun?: boolean;
}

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
  async publish(
    { indexes = [], to, dryRun }: PublishOptions,
    origin: Origin,
    progress: Progress,
  ): Promise<PublicationOutcome[]> {
    const knownAt = await this.models.catchUp(progress);
    const catalogue = new Catalogue((await this.indexes.definitions(knownAt)).map(({ definition }) => definition));
    const all = catalogue.parentsFirst();
    const wanted = await this.idsOf(indexes, all, knownAt);
    const chosen = all.filter(({ id }) => wanted.size === 0 || wanted.has(id));
    const results = new Map<string, PublicationResult>();

    const run = async (group: readonly Definition[]): Promise<void> => {
      const parents = group.flatMap((each) => catalogue.parentsOf(each)).flatMap(({ id }) => results.get(id) ?? []);
      const input = { indexes: group.map(({ id }) => id), to, dryRun, origin, parents };
      try {
        for (const result of await this.jobs.run(PublishJob, input, progress))
          results.set(result.outcome.index, result);
      } catch (error) {
        if (!(error instanceof JobFailed) || dryRun) throw error;
        // Whichever of them brings its worker down must not take the others along.
        if (group.length > 1) await allOf(group.map((each) => run([each])));
        else for (const { id } of group) results.set(id, stopped(id, error.message));
      }
      progress(`Done ${results.size} of ${counted(chosen.length, 'index', 'indexes')}`);
    };
    // A dry run's levels reach their dependents in memory, so it is one job.
    if (dryRun) await run(chosen);
    else for (const generation of catalogue.generations(chosen)) await allOf(groupsOf(generation).map(run));
    await this.models.catchUp();
    return chosen.flatMap(({ id }) => results.get(id)?.outcome ?? []);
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
