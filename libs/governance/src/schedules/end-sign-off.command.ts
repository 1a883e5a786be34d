import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { SignOffRepository } from './sign-off.repository';
import { decideSignOffEnd, type SignOff } from './sign-offs.aggregate';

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
    return this.signOffs.record(origin, (all) => decideSignOffEnd(all, id, reason));
  }
}
