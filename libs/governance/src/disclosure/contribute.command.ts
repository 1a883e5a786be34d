import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock, type Origin } from '@plumbline/event-log';
import { Refusal } from '@plumbline/refusal';
import { type Contribution, decideContribution } from '../proposals/proposal.aggregate';
import { ProposalRepository } from '../proposals/proposal.repository';

/** `indexes` limits what the person may see; by default, nothing does. */
export class Contribute extends Command<{ readonly id: string; readonly comment: number }> {
  constructor(
    readonly id: string,
    readonly contribution: Contribution,
    readonly indexes: readonly string[] | undefined,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(Contribute)
export class ContributeHandler implements ICommandHandler<Contribute> {
  constructor(
    private readonly proposals: ProposalRepository,
    private readonly clock: Clock,
  ) {}

  async execute({ id, contribution, indexes, origin }: Contribute): Promise<{ id: string; comment: number }> {
    // One answer for all three cases, so that a subscriber cannot learn which proposals exist.
    const found = await this.proposals.get(id).catch((error: unknown) => {
      if (error instanceof Refusal && error.kind === 'not-found') return undefined;
      throw error;
    });
    if (!found?.consultationCloses || (indexes && !indexes.includes(found.index))) {
      throw new Refusal('not-found', 'there is no such consultation; `plumbline consultations` lists them');
    }
    const isOurs = ({ commandId }: { readonly commandId: string }): boolean => commandId === origin.cause.id;
    const { comments } = await this.proposals.withProposalLock(id, async (unitOfWork, proposal) => {
      if (!proposal.comments.some(isOurs))
        await unitOfWork.append([decideContribution(proposal, contribution, this.clock.now().toISOString())], origin);
    });
    return { id, comment: 'replyTo' in contribution ? contribution.replyTo : comments.findIndex(isOurs) + 1 };
  }
}
