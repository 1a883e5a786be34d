import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin, Progress } from '@plumbline/event-log';
import { type DryRun, PublicationDispatcher, type PublishOptions } from './publication-dispatcher';

/** A dry run. It appends nothing, but it is the workers' job, like the publication that it shows. */
export class PreviewPublication extends Command<DryRun> {
  constructor(
    readonly options: PublishOptions,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(PreviewPublication)
export class PreviewPublicationHandler implements ICommandHandler<PreviewPublication> {
  constructor(private readonly dispatcher: PublicationDispatcher) {}

  execute({ options, origin, progress }: PreviewPublication): Promise<DryRun> {
    return this.dispatcher.dryRun(options, origin, progress);
  }
}
