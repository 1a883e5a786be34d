import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { toDay } from '@plumbline/calendar';
import { type PublicationHold, versionOn } from '@plumbline/engine';
import { EventStore, Locks, type Origin, ReadModels } from '@plumbline/event-log';
import { MARKET_DATA_STREAM } from '@plumbline/market-data';
import { type Confirmation, streamOf } from '../events';
import { type ConfirmationLimits, type ConfirmationRequest, decideConfirmation } from '../index.aggregate';
import { IndexRepository } from '../read-model/index.repository';
import { ReadinessService } from './readiness.service';
import { requireSeen } from './unsigned-levels';

/** An operator's word that a figure is right, or that a live day should go on without a missing input. */
export class ConfirmDay extends Command<Confirmation> {
  constructor(
    readonly request: Omit<ConfirmationRequest, 'index'> & { readonly name: string; readonly seen?: number },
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

  async execute({ request: { name, seen, ...request }, origin }: ConfirmDay): Promise<Confirmation> {
    const { index, definition } = await this.indexes.named(name, await this.models.catchUp());
    return this.locks.holding(streamOf(index), async () => {
      const knownAt = await this.models.catchUp();
      requireSeen(seen, knownAt);
      const day = toDay(request.date);
      const readiness = await this.readiness.of(definition, knownAt);
      const { fourEyes } = versionOn(await this.indexes.rules(index, knownAt), day).definition.governance;
      const limits: ConfirmationLimits = {
        seen:
          seen !== undefined && readiness.next === day
            ? { position: seen, holds: await this.readiness.holdsOn(index, day, seen) }
            : undefined,
        ownImports: fourEyes ? await this.importsBy(origin.actor, readiness.holds ?? []) : undefined,
      };
      const event = decideConfirmation(readiness, { index, ...request }, limits);
      const { streamVersion } = await this.indexes.stream(index);
      await this.store.append(streamOf(index), streamVersion, [event], origin);
      return event.data;
    });
  }

  private async importsBy(actor: string, holds: readonly PublicationHold[]): Promise<Set<number>> {
    const own = new Set<number>();
    for (const position of new Set(holds.flatMap(({ positions = [] }) => positions))) {
      const event = await this.store.at(position);
      if (event?.stream === MARKET_DATA_STREAM && event.actor === actor) own.add(position);
    }
    return own;
  }
}
