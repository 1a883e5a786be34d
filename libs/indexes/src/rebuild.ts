import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Progress, ReadModels } from '@plumbline/event-log';
import { IndexRecords } from './index-records';
import { OfficialStates, RecalculationDiffers } from './official-states';

export interface RebuildReport {
  readonly position: number;
  /** How many published indexes were recalculated. */
  readonly indexes: number;
  /** One sentence for each index whose recalculation differs from what it published. */
  readonly differences: readonly string[];
}

export class Rebuild extends Command<RebuildReport> {
  constructor(readonly progress: Progress) {
    super();
  }
}

@CommandHandler(Rebuild)
export class RebuildHandler implements ICommandHandler<Rebuild> {
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
    private readonly states: OfficialStates,
  ) {}

  /** The snapshots go with the other tables, so making them again recalculates and checks every published level. */
  async execute({ progress }: Rebuild): Promise<RebuildReport> {
    const position = await this.models.rebuild(progress);
    const differences: string[] = [];
    let indexes = 0;
    for (const { index } of await this.records.definitions(position)) {
      const last = await this.records.lastPublication(index, position);
      if (!last) continue;
      progress(`Recalculating ${index}`);
      indexes++;
      await this.states.after(last.publication).catch((error: unknown) => {
        if (!(error instanceof RecalculationDiffers)) throw error;
        differences.push(error.message);
      });
    }
    return { position, indexes, differences };
  }
}
