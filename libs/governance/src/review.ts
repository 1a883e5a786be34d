import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Origin, ReadModels } from '@plumbline/event-log';
import { IndexRecords } from '@plumbline/indexes';
import { Docket } from './docket';
import { MethodologyReviewed, type Review } from './events';
import { abridged } from './impact';
import { Previews } from './previews';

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
    private readonly records: IndexRecords,
    private readonly docket: Docket,
    private readonly previews: Previews,
  ) {}

  async execute({ name, findings, origin }: RecordReview): Promise<Review> {
    const { index } = await this.records.named(name, await this.models.catchUp());
    return this.docket.sit(index, async (sitting) => {
      const review = { index, findings, backtest: abridged(await this.previews.backtest(sitting)) };
      await sitting.append([MethodologyReviewed.of(review)], origin);
      return review;
    });
  }
}
