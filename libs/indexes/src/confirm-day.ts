import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isoDate } from '@plumbline/calendar';
import { EventStore, Locks, type Origin, ReadModels } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { type Confirmation, DayConfirmed, streamOf } from './events';
import { IndexRecords } from './index-records';
import { Outlooks } from './outlook';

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
    private readonly records: IndexRecords,
    private readonly outlooks: Outlooks,
  ) {}

  async execute({ request: { name, date, reason }, origin }: ConfirmDay): Promise<Confirmation> {
    const { index, definition } = await this.records.named(name, await this.models.catchUp());
    return this.locks.holding(streamOf(index), async () => {
      const outlook = await this.outlooks.of(definition, await this.models.catchUp());
      const isThatDay = outlook.next !== undefined && isoDate(outlook.next) === date;
      const concerns =
        outlook.concerns?.filter(({ kind }) => kind === 'input' || kind === 'move').map(({ key }) => key) ?? [];
      if (!isThatDay || concerns.length === 0) {
        throw new Refusal(
          'conflict',
          `${index} has nothing for an operator to confirm on ${date}; it waits for ${outlook.reason}`,
        );
      }
      const confirmation = { index, date, concerns, reason };
      const { streamVersion } = await this.records.stream(index);
      await this.store.append(streamOf(index), streamVersion, [DayConfirmed.of(confirmation)], origin);
      return confirmation;
    });
  }
}
