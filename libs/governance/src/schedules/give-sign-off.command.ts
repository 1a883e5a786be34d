import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import type { SignOffTerms } from './events';
import { SignOffRepository } from './sign-off.repository';
import { decideSignOff, type SignOff } from './sign-offs.aggregate';

export class GiveSignOff extends Command<SignOff> {
  constructor(
    readonly terms: SignOffTerms,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(GiveSignOff)
export class GiveSignOffHandler implements ICommandHandler<GiveSignOff> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly signOffs: SignOffRepository,
  ) {}

  async execute({ terms: { indexes: names, at, zone, reason }, origin }: GiveSignOff): Promise<SignOff> {
    const knownAt = await this.models.catchUp();
    const rows = names && (await Promise.all(names.map((name) => this.indexes.named(name, knownAt))));
    const indexes = rows && [...new Set(rows.map(({ index }) => index))];
    return this.signOffs.record(origin, (all) => decideSignOff(all, { indexes, at, zone, reason }));
  }
}
