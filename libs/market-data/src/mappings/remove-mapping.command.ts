import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { MappingRepository } from './mapping.repository';
import { decideRemoval, mappingNamed, type SavedMapping } from './mappings.aggregate';

/** Answers with the mapping as it was. */
export class RemoveMapping extends Command<SavedMapping> {
  constructor(
    readonly name: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RemoveMapping)
export class RemoveMappingHandler implements ICommandHandler<RemoveMapping> {
  constructor(private readonly mappings: MappingRepository) {}

  async execute({ name, origin }: RemoveMapping): Promise<SavedMapping> {
    const { before } = await this.mappings.record(origin, (all) => decideRemoval(all, name));
    return mappingNamed(name, before);
  }
}
