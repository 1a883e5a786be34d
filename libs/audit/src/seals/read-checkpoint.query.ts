import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Refusal } from '@plumbline/refusal';
import { Sealer } from './sealer';

export interface CheckpointView {
  readonly size: number;
  readonly note: string;
}

export class ReadCheckpoint extends Query<CheckpointView> {
  constructor(readonly knownAt: number) {
    super();
  }
}

@QueryHandler(ReadCheckpoint)
export class ReadCheckpointHandler implements IQueryHandler<ReadCheckpoint> {
  constructor(private readonly sealer: Sealer) {}

  async execute({ knownAt }: ReadCheckpoint): Promise<CheckpointView> {
    await this.sealer.seal();
    const seal = await this.sealer.latest(knownAt);
    if (!seal) throw new Refusal('not-found', `the log had no seal at position ${knownAt}`);
    return { size: seal.size, note: seal.note };
  }
}
