import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { type ComplaintView, complaintViewOf } from './complaint-view';
import type { ComplaintReceipt } from './events';
import { RegisterRepository } from './register.repository';
import { complaintNamed, decideComplaint } from './registers.aggregate';

export class RecordComplaint extends Command<ComplaintView> {
  constructor(
    readonly name: string,
    readonly receipt: ComplaintReceipt,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RecordComplaint)
export class RecordComplaintHandler implements ICommandHandler<RecordComplaint> {
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ name, receipt, origin }: RecordComplaint): Promise<ComplaintView> {
    let id = '';
    const { complaints } = await this.repository.change(name, origin, (registers, index) => {
      const event = decideComplaint(registers, index, receipt);
      id = event.data.id;
      return [event];
    });
    return complaintViewOf(complaintNamed(id, complaints));
  }
}
