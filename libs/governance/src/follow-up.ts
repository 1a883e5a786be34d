import { Injectable, Logger } from '@nestjs/common';
import { FIRST_DAY, LAST_DAY, parseDay, toDay } from '@plumbline/calendar';
import { versionsOf } from '@plumbline/engine';
import { EventStore, Locks, ReadModels } from '@plumbline/event-log';
import { IndexRecords, type IndexStream, RecalculationDiffers } from '@plumbline/indexes';
import { ImportReach } from '@plumbline/market-data';
import { Docket } from './docket';
import { RebalanceProposals } from './rebalance-proposals';
import { type News, Restatements } from './restatements';
import { Revisions } from './revisions';

/**
 * Does what events call for: opens restatements and rebalance proposals, and revises proposals that they have changed.
 *
 * It runs after each command and in the worker, from a mark that moves only when the work is done. Each step first
 * looks whether it has been taken, so a crash before the mark moves costs only time.
 */
@Injectable()
export class FollowUp {
  private readonly logger = new Logger(FollowUp.name);

  constructor(
    private readonly store: EventStore,
    private readonly models: ReadModels,
    private readonly locks: Locks,
    private readonly records: IndexRecords,
    private readonly reach: ImportReach,
    private readonly docket: Docket,
    private readonly restatements: Restatements,
    private readonly revisions: Revisions,
    private readonly rebalances: RebalanceProposals,
  ) {}

  async run(): Promise<void> {
    if ((await this.docket.followedUpTo()) >= (await this.store.log.head())) return;
    await this.locks.holding('follow-up', async () => {
      const [after, head] = [await this.docket.followedUpTo(), await this.models.catchUp()];
      const news = await this.newsBetween(after, head);
      const withOpenProposals = new Set(
        (await this.docket.proposals(head, { status: 'open' })).map(({ index }) => index),
      );
      // A publication that was under way during the last run may not have known of what that run examined.
      const lagging = await this.records.earliestInputsOfPublicationsAfter(after);

      for (const stream of await this.records.streamsChangedAfter(isEmpty(news) ? after : 0)) {
        const index = stream.defined?.definition.id ?? '';
        const since = Math.min(after, lagging.get(index) ?? after);
        const own = since < after ? await this.newsBetween(since, head) : news;
        const hasOpenProposals = withOpenProposals.has(index);
        try {
          await this.followUp(
            stream,
            this.mayAffect(own, stream, hasOpenProposals) ? own : undefined,
            after,
            hasOpenProposals,
          );
        } catch (error) {
          // Such an index is stopped, and says so. It must not hold up the others.
          if (!(error instanceof RecalculationDiffers)) throw error;
          this.logger.error(error.message);
        }
      }
      await this.docket.markFollowedUp(head);
    });
  }

  private async newsBetween(after: number, through: number): Promise<News> {
    return {
      imports: await this.reach.importsBetween(after, through),
      restatements: await this.records.restatementsBetween(after, through),
    };
  }

  /** The usual import holds only days that are not published yet, and is passed over without a query. */
  private mayAffect(news: News, { published }: IndexStream, hasOpenProposals: boolean): boolean {
    if (isEmpty(news)) return false;
    if (hasOpenProposals || !published) return hasOpenProposals;
    return news.restatements.length > 0 || news.imports.some((row) => this.reach.earliest(row) <= toDay(published.to));
  }

  private async followUp(
    stream: IndexStream,
    news: News | undefined,
    after: number,
    hasOpenProposals: boolean,
  ): Promise<void> {
    const index = stream.defined?.definition.id ?? '';
    const causes = !news
      ? []
      : await this.docket.sit(index, async (sitting) => {
          const found = await this.restatements.causesFor(
            sitting,
            news,
            hasOpenProposals ? LAST_DAY : (parseDay(sitting.lastPublished ?? '') ?? FIRST_DAY),
          );
          await this.restatements.examine(sitting, found);
          return found;
        });
    if (!hasOpenProposals && (stream.decisions.length === 0 || (causes.length === 0 && hasStandingApproval(stream))))
      return;

    const decidedAt = Math.max(
      0,
      ...(await this.docket.proposals(await this.models.catchUp(), { index })).map(({ closed, status }) =>
        status === 'approved' ? (closed?.position ?? 0) : 0,
      ),
    );
    const changedAt = Math.max(decidedAt > after ? decidedAt : 0, causes.at(-1)?.position ?? 0);
    if (changedAt > 0) await this.reviseOpen(index, changedAt);

    // Whoever last published, and not the member whose vote was last, counts as a rebalance's proposer.
    const origin = await this.restatements.originOf({ position: await this.records.lastPublishedAt(index) });
    while (await this.docket.sit(index, (sitting) => this.rebalances.reconcile(sitting, origin)));
  }

  private async reviseOpen(index: string, position: number): Promise<void> {
    const origin = await this.restatements.originOf({ position });
    for (const { id } of await this.docket.proposals(await this.models.catchUp(), { index, status: 'open' })) {
      await this.docket.sitOn(id, async (sitting, proposal) => {
        if (proposal.status === 'open' && proposal.impactAt < position)
          await this.revisions.reviseIfChanged(sitting, proposal, origin);
      });
    }
  }
}

function isEmpty({ imports, restatements }: News): boolean {
  return imports.length + restatements.length === 0;
}

/** Under every version of its definition, so none of its rebalances needs a proposal. */
function hasStandingApproval({ defined, decisions }: IndexStream): boolean {
  const versions = defined ? versionsOf({ ...defined, decisions: decisions.map(({ decision }) => decision) }) : [];
  return versions.every(({ definition }) => definition.governance.rebalanceApproval === 'standing');
}
