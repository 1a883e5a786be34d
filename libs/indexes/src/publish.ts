import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin, Progress } from '@plumbline/event-log';
import type { PublicationOutcome } from './publisher';
import { type PublishOptions, Rounds } from './rounds';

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
  constructor(private readonly rounds: Rounds) {}

  execute({ options, origin, progress }: Publish): Promise<PublicationOutcome[]> {
    return this.rounds.publish(options, origin, progress);
  }
}
