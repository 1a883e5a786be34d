import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { Origin } from '@plumbline/event-log';
import { decideWithdrawal, type Proposal } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';

export class WithdrawProposal extends Command<Proposal> {
  constructor(
    readonly id: string,
    readonly reason: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(WithdrawProposal)
export class WithdrawProposalHandler implements ICommandHandler<WithdrawProposal> {
  constructor(private readonly proposals: ProposalRepository) {}

  execute({ id, reason, origin }: WithdrawProposal): Promise<Proposal> {
    return this.proposals.withProposalLock(id, async (unitOfWork, proposal) => {
      if (proposal.closed?.commandId !== origin.cause.id)
        await unitOfWork.append([decideWithdrawal(proposal, origin.actor, reason)], origin);
    });
  }
}
