import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { MappingRepository } from './mapping.repository';
import type { SavedMapping } from './mappings.aggregate';

export class ListMappings extends Query<Page<SavedMapping>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListMappings)
export class ListMappingsHandler implements IQueryHandler<ListMappings> {
  constructor(private readonly mappings: MappingRepository) {}

  async execute({ page, knownAt }: ListMappings): Promise<Page<SavedMapping>> {
    return sliceOf(await this.mappings.all(knownAt), page);
  }
}
