import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { CommunicationRecorded, type Exchange } from './events';
import { RegisterRepository } from './register.repository';
import type { Communication } from './registers.aggregate';

export class RecordCommunication extends Command<Communication> {
  constructor(
    readonly name: string,
    readonly exchange: Exchange,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RecordCommunication)
export class RecordCommunicationHandler implements ICommandHandler<RecordCommunication> {
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ name, exchange, origin }: RecordCommunication): Promise<Communication> {
    const { communications } = await this.repository.change(name, origin, (_, index) => [
      CommunicationRecorded.of({ index, ...exchange }),
    ]);
    const recorded = communications.at(-1);
    if (!recorded) throw new RangeError('The communication was appended, and is not in its stream');
    return recorded;
  }
}
