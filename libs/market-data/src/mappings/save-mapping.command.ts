import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Mapping } from '@plumbline/books';
import type { Origin } from '@plumbline/event-log';
import { MappingRepository } from './mapping.repository';
import { decideSave, mappingNamed, type SavedMapping } from './mappings.aggregate';

export class SaveMapping extends Command<SavedMapping> {
  constructor(
    readonly name: string,
    readonly mapping: Mapping,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(SaveMapping)
export class SaveMappingHandler implements ICommandHandler<SaveMapping> {
  constructor(private readonly mappings: MappingRepository) {}

  async execute({ name, mapping, origin }: SaveMapping): Promise<SavedMapping> {
    const { after } = await this.mappings.record(origin, (all) => decideSave(all, name, mapping));
    return mappingNamed(name, after);
  }
}
