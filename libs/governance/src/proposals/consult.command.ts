import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock, type Origin } from '@plumbline/event-log';
import { ConsultationOpened } from '../events';
import { abridged } from '../impact/impact';
import { Previews } from '../impact/previews';
import { consultationClosing, dueDateOf } from './governance-state';
import { consultableTerms, type Proposal } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';

/** Makes an open change of methodology material, whatever its proposer thought. */
export class Consult extends Command<Proposal> {
  constructor(
    readonly id: string,
    readonly reason: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(Consult)
export class ConsultHandler implements ICommandHandler<Consult> {
  constructor(
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
    private readonly clock: Clock,
  ) {}

  execute({ id, reason, origin }: Consult): Promise<Proposal> {
    return this.proposals.withProposalLock(id, async (unitOfWork, proposal) => {
      if (proposal.madeMaterial?.commandId === origin.cause.id) return;
      const terms = consultableTerms(proposal);
      const backtest = abridged(await this.previews.backtest(unitOfWork, terms.definition));
      const closes = consultationClosing(unitOfWork, this.clock.now());
      const dueBy = dueDateOf(terms, this.clock.today(), closes);
      await unitOfWork.append([ConsultationOpened.of({ id, index: proposal.index, reason, closes, dueBy, backtest })], {
        ...origin,
        cause: { ...origin.cause, position: proposal.opened.position },
      });
    });
  }
}
