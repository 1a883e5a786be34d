import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, ReadModels, sliceOf } from '@plumbline/event-log';
import type { RecordedDivisorChange } from '../events';
import { DivisorChangesRow } from '../read-model/entities';
import { IndexRepository, validAt } from '../read-model/index.repository';

export class ListDivisorChanges extends Query<Page<RecordedDivisorChange>> {
  constructor(
    readonly name: string,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListDivisorChanges)
export class ListDivisorChangesHandler implements IQueryHandler<ListDivisorChanges> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
  ) {}

  async execute({ name, page, knownAt }: ListDivisorChanges): Promise<Page<RecordedDivisorChange>> {
    const { index } = await this.indexes.named(name, knownAt);
    const rows = await this.models.db.find(DivisorChangesRow, {
      where: { index, ...validAt(knownAt) },
      order: { publication: 'ASC' },
    });
    return sliceOf(
      rows.flatMap(({ changes }) => changes),
      page,
    );
  }
}
