import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { RegisterRepository } from '../oversight/register.repository';
import type { RecordedReconciliation } from '../oversight/registers.aggregate';

export class ListReconciliations extends Query<Page<RecordedReconciliation>> {
  constructor(
    readonly index: string | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListReconciliations)
export class ListReconciliationsHandler implements IQueryHandler<ListReconciliations> {
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ index, page, knownAt }: ListReconciliations): Promise<Page<RecordedReconciliation>> {
    const all = (await this.repository.registers(index, knownAt)).flatMap(({ reconciliations }) => reconciliations);
    return sliceOf(
      all.sort((a, b) => a.position - b.position),
      page,
    );
  }
}
