import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Clock, type Origin, type Progress, ReadModels } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { Jobs, JobType } from '@plumbline/jobs';
import { Embargo } from '../disclosure/embargo';
import { ProposalOpened } from '../events';
import { abridged } from '../impact/impact';
import { Previews } from '../impact/previews';
import { consultationClosing, openingOf } from './governance-state';
import { requireWorkable } from './kinds/registry';
import { type ProposalRequest, withNamedTicker } from './proposal-request';
import { ProposalValidator } from './proposal-validator';
import type { Proposal } from './proposal.aggregate';
import { ProposalRepository } from './proposal.repository';

export class Propose extends Command<Proposal> {
  constructor(
    /** An index's id or ticker. */
    readonly name: string,
    readonly request: ProposalRequest,
    readonly origin: Origin,
    readonly progress: Progress,
  ) {
    super();
  }
}

@CommandHandler(Propose)
export class ProposeHandler implements ICommandHandler<Propose> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly validator: ProposalValidator,
    private readonly previews: Previews,
    private readonly embargo: Embargo,
    private readonly jobs: Jobs,
    private readonly clock: Clock,
  ) {
    jobs.handle(ProposeJob, {
      run: ({ name, request, origin }, { progress }) => this.open(name, request, origin, progress),
    });
  }

  execute({ name, request, origin, progress }: Propose): Promise<Proposal> {
    return this.jobs.run(ProposeJob, { name, request, origin }, progress);
  }

  private async open(name: string, request: ProposalRequest, origin: Origin, progress: Progress): Promise<Proposal> {
    const { index } = await this.indexes.named(name, await this.models.catchUp());
    const id = await this.proposals.withIndexLock(index, async (unitOfWork) => {
      const earlier = unitOfWork.proposals.find(({ opened }) => opened.commandId === origin.cause.id);
      if (earlier) return earlier.id;
      if (request.kind === 'methodology') await this.embargo.amendmentsRead(origin.actor, index);

      const terms = await this.validator.termsOf(
        unitOfWork,
        withNamedTicker(request, await this.indexes.tickerFor(name, unitOfWork.knownAt), index),
        origin.actor,
      );
      progress(`Previewing ${index} with the decision and without it`);
      const { impact } = await this.previews.of(unitOfWork, terms);
      requireWorkable(terms, impact);
      const consultation =
        terms.kind === 'methodology' && terms.isMaterial
          ? {
              closes: consultationClosing(unitOfWork, this.clock.now()),
              backtest: abridged(await this.previews.backtest(unitOfWork, terms.definition)),
            }
          : undefined;
      const opening = openingOf(
        unitOfWork,
        { terms, reason: request.reason, proposers: [origin.actor], impact },
        this.clock.today(),
        consultation,
      );
      await unitOfWork.append([ProposalOpened.of(opening)], origin);
      return opening.id;
    });
    return this.proposals.get(id);
  }
}

const ProposeJob = new JobType<Pick<Propose, 'name' | 'request' | 'origin'>, Proposal>('propose', 2);
