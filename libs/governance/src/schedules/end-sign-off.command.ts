import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { SignOffEnded } from './events';
import { named, type SignOff, SignOffRepository } from './sign-off.repository';

export class EndSignOff extends Command<SignOff> {
  constructor(
    readonly id: string,
    readonly reason: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(EndSignOff)
export class EndSignOffHandler implements ICommandHandler<EndSignOff> {
  constructor(private readonly signOffs: SignOffRepository) {}

  execute({ id, reason, origin }: EndSignOff): Promise<SignOff> {
    return this.signOffs.record(origin, (all) => {
      if (named(id, all).status === 'ended') throw new Refusal('conflict', `${id} has been ended already`);
      return SignOffEnded.of({ id, reason });
    });
  }
}
