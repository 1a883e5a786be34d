import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { EventStore, Locks, type Origin, ReadModels } from '@plumbline/event-log';
import { type Confirmation, streamOf } from '../events';
import { decideConfirmation } from '../index.aggregate';
import { IndexRepository } from '../read-model/index.repository';
import { ReadinessService } from './readiness.service';

/** An operator's word that a large move is real, or that a live day should go on without a missing input. */
export class ConfirmDay extends Command<Confirmation> {
  constructor(
    readonly request: { readonly name: string; readonly date: string; readonly reason: string },
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(ConfirmDay)
export class ConfirmDayHandler implements ICommandHandler<ConfirmDay> {
  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly indexes: IndexRepository,
    private readonly readiness: ReadinessService,
  ) {}

  async execute({ request: { name, date, reason }, origin }: ConfirmDay): Promise<Confirmation> {
    const { index, definition } = await this.indexes.named(name, await this.models.catchUp());
    return this.locks.holding(streamOf(index), async () => {
      const readiness = await this.readiness.of(definition, await this.models.catchUp());
      const event = decideConfirmation(readiness, { index, date, reason });
      const { streamVersion } = await this.indexes.stream(index);
      await this.store.append(streamOf(index), streamVersion, [event], origin);
      return event.data;
    });
  }
}
