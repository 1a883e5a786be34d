import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { cursorOf, type Page, pageOf, type PageRequest, ReadModels } from '@plumbline/event-log';
import { Between } from 'typeorm';
import { TrailRow } from './entities';

export interface EventView {
  readonly position: number;
  readonly time: string;
  readonly actor: string;
  readonly type: string;
  readonly stream: string;
  readonly index?: string;
  readonly command: string;
  readonly commandId: string;
  readonly causedBy?: number;
  readonly sentence: string;
}

export interface EventFilter {
  readonly index?: string;
  readonly stream?: string;
  readonly actor?: string;
  readonly type?: string;
  /** Dates of recording, in UTC. */
  readonly from?: string;
  readonly to?: string;
}

export class ListEvents extends Query<Page<EventView>> {
  constructor(
    readonly filter: EventFilter,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly models: ReadModels) {}

  async execute({
    filter: { from = '0000', to = '9999', ...filter },
    page,
    knownAt,
  }: ListEvents): Promise<Page<EventView>> {
    const [after = 0] = cursorOf(page, /^(\d{1,15})$/).map(Number);
    const equalities = Object.fromEntries(
      Object.entries<string | undefined>(filter).filter(([, value]) => value !== undefined),
    );
    const rows = await this.models.db.find(TrailRow, {
      where: { ...equalities, time: Between(from, `${to}T99`), position: Between(after + 1, knownAt) },
      order: { position: 'ASC' },
      take: page.limit + 1,
    });
    return pageOf(rows.map(viewOf), page, ({ position }) => String(position));
  }
}

function viewOf({
  position,
  time,
  actor,
  type,
  stream,
  index,
  command,
  commandId,
  causedBy,
  sentence,
}: TrailRow): EventView {
  return {
    position,
    time,
    actor,
    type,
    stream,
    index: index ?? undefined,
    command,
    commandId,
    causedBy: causedBy ?? undefined,
    sentence,
  };
}
