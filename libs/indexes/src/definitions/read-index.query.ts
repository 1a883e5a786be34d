import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { IndexRepository } from '../read-model/index.repository';
import { type IndexView, IndexViews } from './index-views';

export class ReadIndex extends Query<IndexView> {
  constructor(
    /** An id or a ticker. */
    readonly name: string,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ReadIndex)
export class ReadIndexHandler implements IQueryHandler<ReadIndex> {
  constructor(
    private readonly indexes: IndexRepository,
    private readonly views: IndexViews,
  ) {}

  async execute({ name, knownAt }: ReadIndex): Promise<IndexView> {
    return this.views.of(await this.indexes.named(name, knownAt), knownAt);
  }
}
