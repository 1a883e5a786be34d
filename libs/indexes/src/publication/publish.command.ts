import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin, Progress } from '@plumbline/event-log';
import { PublicationDispatcher, type PublishOptions } from './publication-dispatcher';
import type { PublicationOutcome } from './publisher';

export class Publish extends Command<PublicationOutcome[]> {
  constructor(
    readonly options: PublishOptions,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(Publish)
export class PublishHandler implements ICommandHandler<Publish> {
  constructor(private readonly dispatcher: PublicationDispatcher) {}

  execute({ options, origin, progress }: Publish): Promise<PublicationOutcome[]> {
    return this.dispatcher.publish(options, origin, progress);
  }
}
