import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { type ComplaintView, complaintViewOf } from './complaint-view';
import { RegisterRepository } from './register.repository';
import { complaintNamed, type ComplaintStep, decideComplaintStep } from './registers.aggregate';

export class HandleComplaint extends Command<ComplaintView> {
  constructor(
    readonly id: string,
    readonly step: ComplaintStep,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(HandleComplaint)
export class HandleComplaintHandler implements ICommandHandler<HandleComplaint> {
  constructor(private readonly repository: RegisterRepository) {}

  async execute({ id, step, origin }: HandleComplaint): Promise<ComplaintView> {
    const [, index] = /^(.+)-C\d+$/.exec(id) ?? [];
    const { complaints } = await this.repository.change(
      index ?? complaintNamed(id, []).index,
      origin,
      async (registers) => {
        const complaint = complaintNamed(id, registers.complaints);
        const uncommitted = decideComplaintStep(complaint, step, origin.actor);
        // Checked again at the close, as the investigator may have become involved since.
        if (step.action !== 'file')
          await this.repository.requireIndependent(
            step.action === 'assign' ? step.investigator : origin.actor,
            complaint.index,
          );
        return uncommitted;
      },
    );
    return complaintViewOf(complaintNamed(id, complaints));
  }
}
