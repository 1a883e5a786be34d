import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { type ComplaintView, complaintViewOf } from './complaint-view';
import { type ComplaintReceipt, ComplaintReceived } from './events';
import { RegisterRepository } from './register.repository';
import { complaintNamed } from './registers.aggregate';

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
      id = `${index}-C${registers.complaints.length + 1}`;
      return [ComplaintReceived.of({ id, index, ...receipt })];
    });
    return complaintViewOf(complaintNamed(id, complaints));
  }
}
