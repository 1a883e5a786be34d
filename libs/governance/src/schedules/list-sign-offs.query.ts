import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { SignOffRepository } from './sign-off.repository';
import type { SignOff } from './sign-offs.aggregate';

export class ListSignOffs extends Query<Page<SignOff>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListSignOffs)
export class ListSignOffsHandler implements IQueryHandler<ListSignOffs> {
  constructor(private readonly signOffs: SignOffRepository) {}

  async execute({ page, knownAt }: ListSignOffs): Promise<Page<SignOff>> {
    return sliceOf(await this.signOffs.all(knownAt), page);
  }
}
