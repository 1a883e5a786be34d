import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { Jobs, JobType } from '@plumbline/jobs';
import { Courier, type DeliveryOutcome, type Round } from './courier';
import { DESTINATIONS_FILE } from './destinations';

/** It only names its destination, whose password must stay out of the database. */
export const DeliveryJob = new JobType<{ readonly destination: string; readonly origin?: Origin }, DeliveryOutcome>(
  'deliver',
  1,
);

export class Deliver extends Command<{ destinations: DeliveryOutcome[] }> {
  constructor(readonly round: Round) {
    super();
  }
}

@CommandHandler(Deliver)
export class DeliverHandler implements ICommandHandler<Deliver> {
  constructor(
    private readonly courier: Courier,
    private readonly jobs: Jobs,
  ) {
    jobs.handle(DeliveryJob, {
      isAble: () => courier.hasDestinations(),
      run: async ({ destination: name, origin }, context) => {
        const destination = courier.destinations().find((each) => each.name === name);
        if (destination) return courier.deliver(destination, { ...context, origin });
        return { destination: name, files: 0, failure: `it is not in the worker's ${DESTINATIONS_FILE}` };
      },
    });
  }

  async execute({ round: { origin, progress } }: Deliver): Promise<{ destinations: DeliveryOutcome[] }> {
    const destinations: DeliveryOutcome[] = [];
    for (const { name } of this.courier.destinations())
      destinations.push(await this.jobs.run(DeliveryJob, { destination: name, origin }, progress));
    return { destinations };
  }
}
