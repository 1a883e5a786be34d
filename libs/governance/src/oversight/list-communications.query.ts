import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { RegisterRepository } from './register.repository';
import type { Communication } from './registers.aggregate';

export class ListCommunications extends Query<Page<Communication>> {
  constructor(
    readonly index: string | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListCommunications)
export class ListCommunicationsHandler implements IQueryHandler<ListCommunications> {
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ index, page, knownAt }: ListCommunications): Promise<Page<Communication>> {
    const all = (await this.repository.registers(index, knownAt)).flatMap(({ communications }) => communications);
    return sliceOf(
      all.sort((a, b) => a.position - b.position),
      page,
    );
  }
}
