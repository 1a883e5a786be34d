import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { Keys } from './keys';

export interface KeyView {
  readonly key: string;
  readonly position: number;
  readonly time: string;
  readonly isEndorsed: boolean;
}

export class ListKeys extends Query<Page<KeyView>> {
  constructor(
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListKeys)
export class ListKeysHandler implements IQueryHandler<ListKeys> {
  constructor(private readonly keys: Keys) {}

  async execute({ page, knownAt }: ListKeys): Promise<Page<KeyView>> {
    return sliceOf(
      (await this.keys.chain(knownAt)).map((link) => ({ ...link, key: link.key.text })),
      page,
    );
  }
}
