import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Progress, ReadModels } from '@plumbline/event-log';
import { Jobs, JobType } from '@plumbline/jobs';
import { compareText } from '@plumbline/refusal';
import { SNAPSHOTS_TABLE } from '../read-model/entities';
import { IndexRepository } from '../read-model/index.repository';
import { CannotRecalculate, OfficialStates } from './official-states';
import { Snapshots } from './snapshots';

export interface RebuildReport {
  readonly position: number;
  /** How many published indexes were recalculated. */
  readonly indexes: number;
  /** One sentence for each index whose recalculation differs from what it published. */
  readonly differences: readonly string[];
}

/** One index is read while another is calculated. More would only take memory. */
const LANES = 4;

export class Rebuild extends Command<RebuildReport> {
  constructor(readonly progress: Progress) {
    super();
  }
}

const RebuildJob = new JobType<object, RebuildReport>('rebuild', 1);

@CommandHandler(Rebuild)
export class RebuildHandler implements ICommandHandler<Rebuild> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly states: OfficialStates,
    private readonly snapshots: Snapshots,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(RebuildJob, { run: (_, { progress }) => this.rebuild(progress) });
  }

  execute({ progress }: Rebuild): Promise<RebuildReport> {
    return this.jobs.run(RebuildJob, {}, progress);
  }

  /** The snapshots are calculated anew too, which checks every published level. */
  private async rebuild(progress: Progress): Promise<RebuildReport> {
    const position = await this.models.rebuild(progress, [SNAPSHOTS_TABLE]);
    const published = (await this.indexes.streamsChangedAfter(0)).flatMap(({ defined, published: last }) =>
      defined && last ? [defined.definition.id] : [],
    );
    const differences: string[] = [];
    const waiting = published.toSorted(compareText);
    const lane = async (): Promise<void> => {
      for (let index; (index = waiting.shift()) !== undefined;) {
        progress(`Recalculating ${index}`);
        await this.states.renew(index, position).catch((error: unknown) => {
          if (!(error instanceof CannotRecalculate)) throw error;
          differences.push(error.message);
        });
      }
    };
    await Promise.all(Array.from({ length: LANES }, lane)).finally(() => waiting.splice(0));
    await this.snapshots.compact();
    return { position, indexes: published.length, differences: differences.sort(compareText) };
  }
}
