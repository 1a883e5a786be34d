import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { Directory } from './directory';
import type { User } from './events';

export class ListUsers extends Query<Page<User>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListUsers)
export class ListUsersHandler implements IQueryHandler<ListUsers> {
  constructor(private readonly directory: Directory) {}

  async execute({ page, knownAt }: ListUsers): Promise<Page<User>> {
    return sliceOf([...(await this.directory.usersAt(knownAt)).byName.values()], page);
  }
}
