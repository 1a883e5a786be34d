import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Day } from '@plumbline/calendar';
import { Catalogue } from '@plumbline/engine';
import { type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { IndexRecords } from './index-records';
import { type PublicationOutcome, Publisher, Round } from './publisher';

export interface PublishOptions {
  /** By default, all. */
  readonly indexes?: readonly string[];
  readonly to?: Day;
  readonly dryRun?: boolean;
}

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
  constructor(
    private readonly models: ReadModels,
    private readonly records: IndexRecords,
    private readonly publisher: Publisher,
  ) {}

  /** Parents go first, but only if they were asked for: publishing is a sign-off. */
  async execute({ options, origin, progress }: Publish): Promise<PublicationOutcome[]> {
    const knownAt = await this.models.catchUp(progress);
    const rows = await this.records.definitions(knownAt);
    const wanted = new Set<string>();
    for (const name of options.indexes ?? []) wanted.add((await this.records.named(name, knownAt)).index);
    const round = new Round(options, origin, progress);
    const outcomes: PublicationOutcome[] = [];
    for (const { id } of new Catalogue(rows.map(({ definition }) => definition)).parentsFirst()) {
      if (wanted.size === 0 || wanted.has(id)) outcomes.push(await this.publisher.publish(id, round));
    }
    await this.models.catchUp();
    return outcomes;
  }
}
