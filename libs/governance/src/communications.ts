import { Command, CommandHandler, type ICommandHandler, type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type Origin, type Page, type PageRequest, sliceOf } from '@plumbline/event-log';
import { type Communication, CommunicationRecorded, type Exchange } from './registers';
import { Registrar } from './registrar';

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
  constructor(private readonly registrar: Registrar) {}

  async execute({ name, exchange, origin }: RecordCommunication): Promise<Communication> {
    const { communications } = await this.registrar.change(name, origin, (_, index) => [
      CommunicationRecorded.of({ index, ...exchange }),
    ]);
    const recorded = communications.at(-1);
    if (!recorded) throw new RangeError('The communication was appended, and is not in its stream');
    return recorded;
  }
}

export class ListCommunications extends Query<Page<Communication>> {
  constructor(
    readonly index: string | undefined,
    readonly page: PageRequest,
    readonly knownAt: number,
  ) {
    super();
  }
}

@QueryHandler(ListCommunications)
export class ListCommunicationsHandler implements IQueryHandler<ListCommunications> {
  constructor(private readonly registrar: Registrar) {}

  async execute({ index, page, knownAt }: ListCommunications): Promise<Page<Communication>> {
    const all = (await this.registrar.registers(index, knownAt)).flatMap(({ communications }) => communications);
    return sliceOf(
      all.sort((a, b) => a.position - b.position),
      page,
    );
  }
}
