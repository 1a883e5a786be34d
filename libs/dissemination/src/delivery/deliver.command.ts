import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { Jobs, JobType } from '@plumbline/jobs';
import { type DeliveryOptions, type DeliveryOutcome, DeliveryService } from './delivery.service';
import { DESTINATIONS_FILE } from './destinations';

/** It only names its destination, whose password must stay out of the database. */
export const DeliveryJob = new JobType<{ readonly destination: string; readonly origin?: Origin }, DeliveryOutcome>(
  'deliver',
  1,
);

export class Deliver extends Command<{ destinations: DeliveryOutcome[] }> {
  constructor(readonly options: DeliveryOptions) {
    super();
  }
}

@CommandHandler(Deliver)
export class DeliverHandler implements ICommandHandler<Deliver> {
  constructor(
    private readonly deliveries: DeliveryService,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(DeliveryJob, {
      isAble: () => deliveries.hasDestinations(),
      run: async ({ destination: name, origin }, context) => {
        const destination = deliveries.destinations().find((each) => each.name === name);
        if (destination) return deliveries.deliver(destination, { ...context, origin });
        return { destination: name, files: 0, failure: `it is not in the worker's ${DESTINATIONS_FILE}` };
      },
    });
  }

  async execute({ options: { origin, progress } }: Deliver): Promise<{ destinations: DeliveryOutcome[] }> {
    const destinations: DeliveryOutcome[] = [];
    for (const { name } of this.deliveries.destinations())
      destinations.push(await this.jobs.run(DeliveryJob, { destination: name, origin }, progress));
    return { destinations };
  }
}
