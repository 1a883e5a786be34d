import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { User } from '@plumbline/access';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { type IssuedExtract, IssuedExtracts } from './issued-extracts';

export class ListExtracts extends Query<Page<IssuedExtract>> {
  constructor(
    readonly user: User,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListExtracts)
export class ListExtractsHandler implements IQueryHandler<ListExtracts> {
  constructor(private readonly issued: IssuedExtracts) {}

  async execute({ user, page, knownAt }: ListExtracts): Promise<Page<IssuedExtract>> {
    return sliceOf(await this.issued.visibleTo(user, knownAt), page);
  }
}
