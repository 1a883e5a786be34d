import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRepository } from '@plumbline/indexes';
import { MethodologyReviewed, type Review } from '../events';
import { abridged } from '../impact/impact';
import { Previews } from '../impact/previews';
import { ProposalRepository } from '../proposals/proposal.repository';

/** The oversight function's yearly review. A fresh back-test is recorded with its findings. */
export class RecordReview extends Command<Review> {
  constructor(
    readonly name: string,
    readonly findings: string,
    readonly origin: Origin,
  ) {
    super();
  }
}

@CommandHandler(RecordReview)
export class RecordReviewHandler implements ICommandHandler<RecordReview> {
  constructor(
    private readonly models: ReadModels,
    private readonly indexes: IndexRepository,
    private readonly proposals: ProposalRepository,
    private readonly previews: Previews,
  ) {}

  async execute({ name, findings, origin }: RecordReview): Promise<Review> {
    const { index } = await this.indexes.named(name, await this.models.catchUp());
    return this.proposals.withIndexLock(index, async (unitOfWork) => {
      const review = { index, findings, backtest: abridged(await this.previews.backtest(unitOfWork)) };
      await unitOfWork.append([MethodologyReviewed.of(review)], origin);
      return review;
    });
  }
}
