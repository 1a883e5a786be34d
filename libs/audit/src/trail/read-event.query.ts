import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EventStore, type LoggedEvent } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';

/** One whole event, straight from the log. */
export class ReadEvent extends Query<LoggedEvent> {
  constructor(readonly position: number) {
    super();
  }
}

@QueryHandler(ReadEvent)
export class ReadEventHandler implements IQueryHandler<ReadEvent> {
  constructor(private readonly store: EventStore) {}

  async execute({ position }: ReadEvent): Promise<LoggedEvent> {
    const event = await this.store.at(position);
    if (!event) throw new Refusal('not-found', `the log holds no event at position ${position}`);
    return event;
  }
}
