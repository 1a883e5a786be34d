import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { cursorOf, mapInGroups, type Page, pageOf, type PageRequest } from '@plumbline/event-log';
import { IndexRepository } from '../read-model/index.repository';
import { type IndexView, IndexViews } from './index-views';

export class ListIndexes extends Query<Page<IndexView>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListIndexes)
export class ListIndexesHandler implements IQueryHandler<ListIndexes> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly views: IndexViews,
  ) {}

  async execute({ page, knownAt }: ListIndexes): Promise<Page<IndexView>> {
    const [after = ''] = cursorOf(page, /^([\w.-]+)$/);
    const rows = (await this.indexes.definitions(knownAt)).filter(({ index }) => index > after);
    const { items, next } = pageOf(rows, page, ({ index }) => index);
    return { items: await mapInGroups(items, (row) => this.views.of(row, knownAt)), next };
  }
}
